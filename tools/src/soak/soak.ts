import { seededRandom, type Random } from "@farfield/core/internal";
import { faults, pick, type FaultName } from "./faults.js";
import { storeKinds, Testbed } from "./testbed.js";
import { phasesOf, runTrial, type Trial, type Verdict } from "./trial.js";

/** Runs that share a testbed, so that each also meets what the faults of earlier ones have left. */
const RUNS_PER_TESTBED = 5;

/** The options of a testbed on which every fault can happen and be survived. */
export const faultProne = { cables: true, lockSeconds: 1, redis: { args: ["--appendonly", "yes"] } };

export interface SoakResult {
  readonly run: number;
  readonly setting: string;
  readonly trial: Trial;
  readonly seconds: number;
  /** What went wrong, if anything did. */
  readonly problem?: string;
  readonly verdict?: Verdict;
}

function drawTrial(random: Random): Trial {
  const sum = {
    kind: pick(["cube", "sphere", "plummer"] as const, random),
    count: pick([5000, 20_000, 60_000], random),
    partitions: pick([2, 5, 8, 16], random),
    seed: Math.floor(1e6 * random()),
  };
  const phases = phasesOf(sum);
  const drawFault = (): Trial["faults"][number] => ({
    name: pick(Object.keys(faults) as FaultName[], random),
    at: pick(phases, random),
  });
  const killAt = random() < 0.25 ? pick(phases, random) : undefined;
  return { sum, killAt, faults: Array.from({ length: pick([1, 2, 3], random) }, drawFault) };
}

async function judge(
  bed: Testbed,
  trial: Trial,
  random: Random,
): Promise<Pick<SoakResult, "problem" | "verdict">> {
  try {
    const verdict = await runTrial(bed, trial, random);
    if (!verdict.isRight) return { verdict, problem: "wrong result" };
    await bed.untilClean();
    return { verdict };
  } catch (error) {
    return { problem: String(error) };
  }
}

/** Runs sums under random faults. The seed fixes the trials, though not how their processes interleave. */
export async function* soak(runs: number, seed: number): AsyncGenerator<SoakResult> {
  const random = seededRandom(seed);
  for (let run = 1; run <= runs;) {
    const [store, workers] = [pick(storeKinds, random), pick([1, 2, 2, 3], random)];
    const bed = await Testbed.start({ ...faultProne, store, workers });
    try {
      for (const last = Math.min(run + RUNS_PER_TESTBED - 1, runs); run <= last; run++) {
        const trial = drawTrial(random);
        const start = performance.now();
        const judgement = await judge(bed, trial, seededRandom(trial.sum.seed));
        const seconds = (performance.now() - start) / 1000;
        yield { run, setting: `${store} store, ${workers} workers`, trial, seconds, ...judgement };
      }
    } finally {
      await bed.close();
    }
  }
}
