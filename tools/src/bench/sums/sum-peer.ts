/**
 * The peer of a sum, whose topic is "sum" (see harness/peer.ts). It is run as
 *
 *     COMMAND POINTS CHARGES EPS RESULTS DISTRIBUTION
 *
 * POINTS (x y z for each particle) and CHARGES are files of bare little-endian doubles. On one thread, the
 * peer computes u = Σ q / r and its gradient at every particle, to the relative error EPS, and writes
 * u gx gy gz for each to RESULTS, in the same form and order. DISTRIBUTION is a name such as "plummer", by
 * which the peer may look up its best parameters. Its `seconds` cover building the tree and the sum, and leave
 * out files and precomputed operators. The benchmark measures the errors itself.
 *
 * A peer of the topic "plane" does the same for u = −Σ q log r, with no z and no gz.
 * A peer of the topic "yukawa" is given κ as a sixth argument, and sums q exp(−κr)/(4πr).
 * Those of "helmholtz2d" and "helmholtz3d" are given k there, and sum q (i/4) H₀(kr) and q exp(ikr)/(4πr). Every charge
 * and result is then complex, a real part followed by an imaginary one.
 */
import { readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { askPeer, type Peer } from "../harness/peer.js";
import { atTargets, generate, partsOf, type Input, type Sample } from "./input.js";

/** One program's sum. If it skipped the case there is no sample, and `settings` holds the reason. */
export interface Run {
  readonly seconds: number;
  readonly peakBytes?: number;
  readonly settings?: string;
  readonly sample?: Sample;
}

export async function runPeer(peer: Peer, input: Input, eps: number, scratch: string): Promise<Run> {
  const [points, charges, results] = ["points", "charges", "results"].map((name) => join(scratch, name));
  const particles = generate(input);
  await writeFile(points, particles.sources);
  await writeFile(charges, particles.charges);
  await rm(results, { force: true });

  const args = [points, charges, eps.toExponential(), results, input.distribution];
  if (input.wavenumber !== undefined) args.push(String(input.wavenumber));
  const reply = await askPeer(peer, args);
  if (reply.seconds === Infinity) return reply;

  const { count } = input;
  const bytes = await readFile(results);
  const { dim } = particles;
  const parts = partsOf(input);
  const expected = 8 * parts * (1 + dim) * count;
  if (bytes.length !== expected) {
    throw new Error(
      `${peer.name} wrote ${bytes.length} bytes; expected ${expected}, ${parts * (1 + dim)} doubles a particle`,
    );
  }
  const rows = new Float64Array(new Uint8Array(bytes).buffer);
  return {
    ...reply,
    sample: {
      potential: atTargets(rows, count, parts),
      gradient: atTargets(rows, count, parts * dim, parts),
    },
  };
}
