/**
 * The discrete wavelet transform. Given `--peer wavelets:NAME=COMMAND`, it runs
 *
 *     COMMAND forward|inverse SIGNAL LEVELS CALLS LENGTH…
 *
 * SIGNAL is a file of bare little-endian doubles, row by row, with one LENGTH for each axis. On one thread, the peer
 * transforms it with db4 under periodization, or inverts that transform: once, and then CALLS times more. It replies as
 * in peer.ts, with the mean time of those calls, each of which allocates its result. Its `measures` hold the seconds of
 * the `first` call and, as proof of the same work, the `checksum` of the result: the sum of all its magnitudes.
 */
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { seededRandom } from "@farfield/core/internal";
import { chosenNames, type Benchmark, type Figure } from "../harness/benchmark.js";
import { askPeer, type Measurement } from "../harness/peer.js";
import { runProgram } from "../harness/process.js";
import { alternate } from "../harness/statistics.js";
import type { Cell } from "../harness/table.js";

/** `--only` names them. */
const DIRECTIONS = ["forward", "inverse"];
/** Enough for the mean to take in its share of garbage collection. */
const CALLS = 20;

async function runOurs(args: readonly (string | number)[]): Promise<Measurement> {
  const child = fileURLToPath(new URL("../../../dist/bench/wavelets/transform-child.js", import.meta.url));
  return JSON.parse((await runProgram(process.execPath, [child, ...args.map(String)])).stdout) as Measurement;
}

/** 2²² samples and 2048² at the full count. */
function shapesFor(count: number): number[][] {
  const side = 2 ** Math.round(11 + Math.log2(count / 1e6) / 2);
  return [[side * side], [side, side]];
}

function rowOf({ seconds, measures = {}, settings }: Measurement): Record<string, Cell> {
  if (!Number.isFinite(seconds)) return { settings: settings ?? null };
  return { ms: 1000 * seconds, "first call, ms": 1000 * measures.first };
}

function checkSameResult(ours: Measurement, theirs: Measurement, peer: string): void {
  const [expected, found] = [ours, theirs].map(({ measures }) => measures?.checksum ?? NaN);
  if (Math.abs(found / expected - 1) < 1e-9) return;
  throw new Error(`${peer} gave the checksum ${found}; expected ${expected}`);
}

export const wavelets: Benchmark = {
  name: "wavelets",
  summary: "the db4 transforms of 2²² samples and of 2048², and their inverses, on one thread",
  peerTopic: "wavelets",
  async run({ count, repeats, peers, scratch, only }) {
    const shapes = shapesFor(count);
    const signal = join(scratch, "signal");
    await writeFile(signal, new Float64Array(shapes[0][0]).map(seededRandom(1)));
    const rows = [];
    const figures: Figure[] = [];
    for (const shape of shapes) {
      for (const direction of chosenNames(DIRECTIONS, { only })) {
        // The most levels that PyWavelets deems useful for 8 taps.
        const levels = Math.floor(Math.log2(shape[0] / 7));
        const args = [direction, signal, levels, CALLS, ...shape];
        const [ours, reusing, ...others] = await alternate<Measurement>(
          [
            () => runOurs(["fresh", ...args]),
            () => runOurs(["reused", ...args]),
            ...peers.map((peer) => () => askPeer(peer, args)),
          ],
          repeats,
        );
        const transform = `${shape.join(" × ")}, ${direction}`;
        rows.push({ transform, program: "Farfield", ...rowOf(ours) });
        rows.push({ transform, program: "Farfield with into", ...rowOf(reusing) });
        checkSameResult(ours, reusing, "into");
        for (const [i, { name }] of peers.entries()) {
          rows.push({ transform, program: name, ...rowOf(others[i]) });
          if (!Number.isFinite(others[i].seconds)) continue;
          checkSameResult(ours, others[i], name);
          const atLeast = direction === "forward" ? 3 : undefined;
          figures.push(
            { name: `${transform}: speed over ${name}'s`, value: others[i].seconds / ours.seconds, atLeast },
            { name: `${transform}: the same with into`, value: others[i].seconds / reusing.seconds },
          );
        }
      }
    }
    return { tables: [{ title: `The mean of ${CALLS} calls after a new process's first`, rows }], figures };
  },
};
