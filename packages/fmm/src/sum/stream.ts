import type { Job } from "@farfield/core";
import { invalidArgument, type RowSource } from "@farfield/core/internal";
import { whyInline } from "@farfield/expansions/internal";
import { checkSumOptions, type Method, type SumSettings } from "./options.js";
import { PLAN_SHARE, prepare } from "./prepare.js";
import type { Problem } from "./problem.js";
import { checkKinds, layOut } from "./strengths.js";

export interface StreamSumOptions extends Method, Pick<Problem, "onPartition"> {
  readonly sources: RowSource;
  readonly targets?: RowSource;
  readonly charges?: RowSource;
  readonly dipoles?: RowSource;
  /** Receives the results in input order, a chunk at a time: rows of u, then its gradient and its Hessian. */
  readonly write: (first: number, rows: Float64Array) => void;
}

/** A sum that reads its input and hands on its results by chunks, so that its own process need hold neither. */
export function streamSumJob(options: StreamSumOptions): Job<SumSettings> {
  const { sources, targets, write, onPartition } = options;
  const problem = { ...checkSumOptions(options), sources, targets, onPartition };
  const [charges, dipoles] = (["charges", "dipoles"] as const).map((name) => {
    const rows = options[name];
    if (rows && rows.count !== sources.count)
      throw invalidArgument(`the number of ${name}`, rows.count, `${sources.count}`);
    return rows && { name, rows };
  });
  checkKinds(options, problem);
  return {
    name: "sum",
    whyInline: whyInline(problem.kernel),
    *steps() {
      const { evaluate, shareLeft } = yield* prepare(problem, PLAN_SHARE);
      return yield* evaluate({
        ...layOut([{ charges, dipoles }], problem),
        write,
        share: shareLeft,
      });
    },
  };
}
