import { availableParallelism } from "node:os";
import { counted } from "../../words.js";
import { note, warn } from "../shared/report.js";
import type { Laboratory, Run, Trial } from "./laboratory.js";
import type { ScaleFlags, Subject } from "./program.js";
import {
  measuredFinding,
  predictedFinding,
  seriesOf,
  typicalOf,
  widthOf,
  type Finding,
  type Row,
} from "./rows.js";
import { toText } from "./tables.js";

const DEFAULT_SIZES = { sum: 1e6, solve: 1e5 };
const NOUNS = { sum: "point", solve: "unknown" };

const ascending = (numbers: readonly number[]): number[] => [...new Set(numbers)].sort((a, b) => a - b);

function defaultWorkers(): number[] {
  const cores = availableParallelism();
  return ascending([...Array.from({ length: Math.log2(cores) + 1 }, (_, k) => 2 ** k), cores]);
}

/** One size and one tolerance, on each count of workers. */
class Series {
  /** As far as it has come. */
  readonly findings: Finding[] = [];

  constructor(
    private readonly laboratory: Laboratory,
    private readonly flags: ScaleFlags,
    private readonly problem: Pick<Trial, "size" | "eps">,
    readonly name: string,
  ) {}

  async perform(): Promise<void> {
    const { workers, predict = [], repeats } = this.flags;
    const trials = ascending(workers ?? (predict.length > 0 ? [1] : defaultWorkers())).map((count) =>
      this.#trial(count),
    );
    const runs = trials.map((): Run[] => []);
    // The counts take turns, so that a change in the machine's speed meets them all.
    for (let round = 0; round < repeats; round++) {
      for (const [k, trial] of trials.entries()) {
        runs[k].push(await this.#run(trial, `run ${round + 1} of ${repeats}`));
        this.findings[k] = measuredFinding(runs[k], trial);
      }
    }
    for (const count of ascending(predict))
      this.findings.push(await this.#predict(count, trials[0], typicalOf(runs[0])));
  }

  #trial(workers: number): Trial {
    const { weak, partitions } = this.flags;
    return { ...this.problem, size: this.problem.size * (weak ? workers : 1), workers, partitions };
  }

  /** A graph that is too narrow or of another size is recorded anew, on the fewest workers that were measured. */
  async #predict(workers: number, first: Trial, firstRun: Run): Promise<Finding> {
    const trial = this.#trial(workers);
    const isNarrow = trial.partitions === undefined && widthOf(firstRun.recording) < workers;
    const recorded = { ...trial, workers: first.workers, partitions: isNarrow ? workers : trial.partitions };
    const isNew = isNarrow || trial.size !== first.size;
    const run = isNew ? await this.#run(recorded, `recording for ${counted(workers, "worker")}`) : firstRun;
    return predictedFinding(run, trial, this.flags);
  }

  async #run(trial: Trial, purpose: string): Promise<Run> {
    if (!this.flags.quiet) note(`${this.name}, ${counted(trial.workers, "worker")}: ${purpose}`);
    return this.laboratory.run(trial);
  }
}

export async function experiment(
  subject: Subject,
  flags: ScaleFlags,
  laboratory: Laboratory,
): Promise<Row[]> {
  const { count = [DEFAULT_SIZES[subject]], weak = false, workers = [] } = flags;
  const isHere = flags.local || !flags.redis;
  if (isHere && Math.max(...workers) > availableParallelism())
    warn(
      `this process may use ${counted(availableParallelism(), "core")}, so more workers than that share them`,
    );
  const rows: Row[] = [];
  for (const size of count) {
    for (const eps of flags.eps ?? [subject === "sum" ? 1e-6 : undefined]) {
      const parts = [
        `${counted(size, NOUNS[subject])}${weak ? " a worker" : ""}`,
        eps && `eps ${eps.toExponential()}`,
      ];
      const series = new Series(laboratory, flags, { size, eps }, parts.filter(Boolean).join(", "));
      try {
        await series.perform().finally(() => rows.push(...seriesOf(series.name, series.findings, weak)));
      } catch (error) {
        // The last and largest run is the likeliest to fail, and those before it may have taken hours.
        if (rows.length > 0) note(`the experiment has ended early, with these rows:\n${toText(rows)}`);
        throw error;
      }
    }
  }
  return rows;
}
