/** Sums of −log r, against the peers of the topic "plane" (see sum-peer.ts) at the errors that they reach. */
import { chosenCases, type BenchOptions, type Benchmark } from "./benchmark.js";
import type { Peer } from "./peer.js";
import type { SumRequest } from "./probes.js";
import { entryCells, runOurs, toEntry, type Entry } from "./race.js";
import { alternate } from "./statistics.js";
import { runPeer } from "./sum-peer.js";

const MOST_DIGITS = 12;

/** `digits` is what the peer is asked for. */
const cases = {
  "square-3": { distribution: "cube", digits: 3 },
  "square-6": { distribution: "cube", digits: 6 },
  "square-9": { distribution: "cube", digits: 9 },
  "circle-6": { distribution: "cylinder", digits: 6 },
  "plummer-6": { distribution: "plummer", digits: 6 },
} as const;

type Input = SumRequest["input"];
type Attempt = Entry & { readonly eps: number };

async function attempt(input: Input, digits: number, scratch: string, peer?: Peer): Promise<Attempt> {
  const request = { input, eps: Number(`1e-${digits}`) };
  const run = await (peer ? runPeer(peer, input, request.eps, scratch) : runOurs(request));
  return { ...toEntry(peer?.name ?? "Farfield", request, run), eps: request.eps };
}

function isAsAccurate({ errors: ours }: Entry, { errors: theirs }: Entry): boolean {
  return !ours || !theirs || (ours.potential <= theirs.potential && ours.gradient <= theirs.gradient);
}

/** The peers, and then our sum with as many more digits as it takes to match them all in both errors. */
function raceAtEqualError(input: Input, digits: number, options: BenchOptions): Promise<Attempt[]> {
  const { peers, repeats, scratch } = options;
  const rivals: Attempt[] = [];
  let ourDigits = digits;
  async function ours(): Promise<Attempt> {
    for (; ; ourDigits++) {
      const found = await attempt(input, ourDigits, scratch);
      if (ourDigits === MOST_DIGITS || rivals.every((rival) => isAsAccurate(found, rival))) return found;
    }
  }
  const theirs = peers.map(
    (peer, i) => async () => (rivals[i] = await attempt(input, digits, scratch, peer)),
  );
  return alternate([...theirs, ours], repeats);
}

export const plane: Benchmark = {
  name: "plane",
  summary:
    "−log r and its gradient in a square, on a circle and in a cluster, at the errors that the peers reach",
  peerTopic: "plane",
  async run(options) {
    const rows = [];
    const figures = [];
    const names = options.only ?? Object.keys(cases);
    for (const [c, { distribution, digits }] of chosenCases(cases, options).entries()) {
      const entries = await raceAtEqualError({ distribution, dim: 2, count: options.count }, digits, options);
      const ours = entries[entries.length - 1];
      for (const entry of entries) {
        rows.push({
          case: names[c],
          program: entry.program,
          eps: entry.eps,
          ...entryCells(entry, entry.eps),
        });
        if (entry === ours || !entry.errors) continue;
        const value = isAsAccurate(ours, entry) ? entry.seconds / ours.seconds : NaN;
        figures.push({
          name: `${names[c]}: speed over ${entry.program}'s at equal error`,
          value,
          atLeast: 6,
        });
      }
    }
    return {
      tables: [{ title: `${options.count} points in the plane, one thread, a new process`, rows }],
      figures,
    };
  },
};
