/**
 * How the benchmark runs another program. Given `--peer NAME=COMMAND`, it runs, in a shell,
 *
 *     COMMAND POINTS CHARGES EPS RESULTS DISTRIBUTION
 *
 * POINTS (x y z for each particle) and CHARGES are files of bare little-endian doubles. On one thread, the
 * peer computes u = Σ q / r and its gradient at every particle, to the relative error EPS, and writes
 * u gx gy gz for each to RESULTS, in the same form and order. DISTRIBUTION is a name such as "plummer", by
 * which the peer may look up its best parameters. Its last line of standard output is a JSON object:
 *
 *     {"seconds": 4.7, "peakBytes": 6e8, "settings": "order 7"}
 *
 * `seconds` covers building the tree and the sum, and leaves out files and precomputed operators; the other
 * keys are optional. A peer that cannot do a case prints {"skipped": "the reason"}. The benchmark measures
 * the errors itself.
 */
import { readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { atTargets, generate, type Input, type Sample } from "./input.js";
import { runProgram } from "./process.js";

export interface Peer {
  readonly name: string;
  readonly command: string;
}

/** One program's sum. If it skipped the case there is no sample, and `settings` holds the reason. */
export interface Run {
  readonly seconds: number;
  readonly peakBytes?: number;
  readonly settings?: string;
  readonly sample?: Sample;
}

const replySchema = z.union([
  z.object({ skipped: z.string() }),
  z.object({
    seconds: z.number().positive(),
    peakBytes: z.number().optional(),
    settings: z.string().optional(),
  }),
]);

export function parsePeer(text: string): Peer {
  const match = /^([^=\s]+)=(.+)$/s.exec(text);
  if (match === null) throw new Error(`--peer is ${JSON.stringify(text)}; expected NAME=COMMAND`);
  return { name: match[1], command: match[2] };
}

function parseReply(peer: Peer, stdout: string): z.infer<typeof replySchema> {
  const line = stdout.trimEnd().split("\n").at(-1) ?? "";
  try {
    return replySchema.parse(JSON.parse(line));
  } catch (cause) {
    const expected = 'a JSON object with "seconds" or "skipped"';
    throw new Error(`the last line from ${peer.name} is ${JSON.stringify(line)}; expected ${expected}`, {
      cause,
    });
  }
}

export async function runPeer(peer: Peer, input: Input, eps: number, scratch: string): Promise<Run> {
  const [points, charges, results] = ["points", "charges", "results"].map((name) => join(scratch, name));
  const particles = generate(input);
  await writeFile(points, particles.sources);
  await writeFile(charges, particles.charges);
  await rm(results, { force: true });

  const args = [points, charges, eps.toExponential(), results, input.distribution];
  const { stdout } = await runProgram("sh", ["-c", `${peer.command} "$@"`, peer.name, ...args]);
  const reply = parseReply(peer, stdout);
  if ("skipped" in reply) return { seconds: Infinity, settings: `skipped: ${reply.skipped}` };

  const { count } = input;
  const bytes = await readFile(results);
  if (bytes.length !== 32 * count) {
    throw new Error(
      `${peer.name} wrote ${bytes.length} bytes; expected ${32 * count}, four doubles a particle`,
    );
  }
  const rows = new Float64Array(new Uint8Array(bytes).buffer);
  return {
    ...reply,
    sample: { potential: atTargets(rows, count, 1), gradient: atTargets(rows, count, 3, 1) },
  };
}
