/** Sums of −log r, against the peers of the topic "plane" (see sum-peer.ts) at the errors that they reach. */
import { chosenCases, type Benchmark } from "../harness/benchmark.js";
import { runRaces } from "./equal-error.js";

/** `digits` is what the peer is asked for. */
const cases = {
  "square-3": { distribution: "cube", digits: 3 },
  "square-6": { distribution: "cube", digits: 6 },
  "square-9": { distribution: "cube", digits: 9 },
  "circle-6": { distribution: "cylinder", digits: 6 },
  "plummer-6": { distribution: "plummer", digits: 6 },
} as const;

export const plane: Benchmark = {
  name: "plane",
  summary:
    "−log r and its gradient in a square, on a circle and in a cluster, at the errors that the peers reach",
  peerTopic: "plane",
  async run(options) {
    const names = options.only ?? Object.keys(cases);
    const races = chosenCases(cases, options).map(({ distribution, digits }, c) => {
      const input = { distribution, dim: 2, count: options.count } as const;
      return { name: names[c], input, digits, atLeast: 6 };
    });
    const { rows, figures } = await runRaces(races, options);
    return {
      tables: [{ title: `${options.count} points in the plane, one thread, a new process`, rows }],
      figures,
    };
  },
};
