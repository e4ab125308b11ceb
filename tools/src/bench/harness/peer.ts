/**
 * How the benchmark runs another program. `--peer TOPIC:NAME=COMMAND` enters it in the benchmarks of one topic, which
 * is "sum" if it is left out. They run COMMAND in a shell, with the arguments that their own files describe.
 * Its last line of standard output is a JSON object:
 *
 *     {"seconds": 4.7, "peakBytes": 6e8, "settings": "order 7", "measures": {"entries": 1e8}}
 *
 * Only `seconds` is required. A peer that cannot do a case prints {"skipped": "the reason"}.
 */
import { z } from "zod";
import { runProgram } from "./process.js";

export interface Peer {
  readonly topic: string;
  readonly name: string;
  readonly command: string;
}

const measurementSchema = z.object({
  seconds: z.number().positive(),
  peakBytes: z.number().optional(),
  settings: z.string().optional(),
  measures: z.record(z.string(), z.number()).optional(),
});
const replySchema = z.union([z.object({ skipped: z.string() }), measurementSchema]);

export type Measurement = z.infer<typeof measurementSchema>;

export function parsePeer(text: string): Peer {
  const match = /^(?:([^=:\s]+):)?([^=:\s]+)=(.+)$/s.exec(text);
  if (match === null) {
    throw new Error(`--peer is ${JSON.stringify(text)}; expected NAME=COMMAND or TOPIC:NAME=COMMAND`);
  }
  return { topic: match.at(1) ?? "sum", name: match[2], command: match[3] };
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

/** Runs a peer's command with more arguments. A case that it skips takes infinitely long, and `settings` says why. */
export async function askPeer(peer: Peer, args: readonly (string | number)[]): Promise<Measurement> {
  const { stdout } = await runProgram("sh", ["-c", `${peer.command} "$@"`, peer.name, ...args.map(String)]);
  const reply = parseReply(peer, stdout);
  return "skipped" in reply ? { seconds: Infinity, settings: `skipped: ${reply.skipped}` } : reply;
}
