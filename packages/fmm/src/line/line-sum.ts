import type { Job } from "@farfield/core";
import {
  checkInteger,
  checkOptions,
  invalidArgument,
  runInline,
  toValues,
  type Numbers,
} from "@farfield/core/internal";
import { toCoordinates } from "@farfield/tree/internal";
import { checkLineEps, refuseOverflow } from "./checks.js";
import { lineSumSteps } from "./job.js";
import { lineMathematicsOf, type LineKernel } from "./kernels.js";
import { compress, compressionFor } from "./operator.js";
import { compressAndVerify } from "./verified.js";

const POINTS_IN_A_PARTITION = 125_000;
/** Every partition hears from every other. */
const MOST_PARTITIONS = 256;

export interface LinePlanOptions {
  readonly kernel: LineKernel;
  /** One coordinate each, in any order. */
  readonly sources: Numbers;
  /** The default is the sources themselves. */
  readonly targets?: Numbers;
  /** The relative l2 error allowed, down to 1e-13. The default is 1e-6. */
  readonly eps?: number;
}

export interface LineSumOptions extends LinePlanOptions {
  readonly charges: Numbers;
  /** The most intervals that the work is cut into. The default depends on the number of points alone. */
  readonly partitions?: number;
}

export interface LinePlan {
  /** The sum at each target. */
  apply(charges: Numbers): Float64Array;
}

const PLAN_KEYS = ["kernel", "sources", "targets", "eps"];
const SUM_KEYS = [...PLAN_KEYS, "charges", "partitions"];

function checkLinePoints({ sources, targets, eps }: LinePlanOptions): {
  sources: Float64Array;
  targets?: Float64Array;
  eps: number;
} {
  return {
    sources: toCoordinates("sources", sources, 1),
    targets: targets === undefined ? undefined : toCoordinates("targets", targets, 1),
    eps: checkLineEps(eps),
  };
}

/**
 * Compresses the matrix K(x_i, y_j) of points on a line, for any number of products (Martinsson and Rokhlin 2007).
 * Both steps take time linear in the number of points.
 */
export function planLineSum(options: LinePlanOptions): LinePlan {
  checkOptions("options", options, PLAN_KEYS);
  const kernel = lineMathematicsOf(options.kernel);
  const { eps, ...points } = checkLinePoints(options);
  const operator =
    typeof options.kernel === "function"
      ? compressAndVerify(kernel, points, eps)
      : compress(kernel, points, compressionFor(eps));
  const count = points.sources.length;
  return {
    apply: (charges) =>
      refuseOverflow(operator.apply(toValues("charges", charges, count, "one for each point"))),
  };
}

/** `lineSum` as a job, for `threads()` or `cluster()`. The arrays must stay as they are until its run ends. */
export function lineSumJob(options: LineSumOptions): Job<Float64Array> {
  checkOptions("options", options, SUM_KEYS);
  const { kernel } = options;
  if (typeof kernel === "function")
    throw invalidArgument(
      "kernel",
      kernel,
      "a built-in one, as no code travels to workers; lineSum takes functions",
    );
  // It refuses an unknown kernel now, and not in a task.
  lineMathematicsOf(kernel);
  const { sources, targets = null, eps } = checkLinePoints(options);
  const charges = toValues("charges", options.charges, sources.length, "one for each point");
  const wanted = Math.ceil(Math.max(1, sources.length, targets?.length ?? 0) / POINTS_IN_A_PARTITION);
  const { partitions = Math.min(wanted, MOST_PARTITIONS) } = options;
  checkInteger("partitions", partitions, 1, MOST_PARTITIONS);
  return {
    name: "lineSum",
    *steps() {
      return refuseOverflow(yield* lineSumSteps({ kernel, eps, sources, charges, targets }, partitions));
    },
  };
}

/** u(x_i) = Σ_j K(x_i, y_j) q_j for points on a line, once. */
export function lineSum(options: LineSumOptions): Float64Array {
  checkOptions("options", options, SUM_KEYS);
  const { charges, partitions = 1, ...plan } = options;
  if (typeof plan.kernel !== "function") return runInline(lineSumJob(options));
  checkInteger("partitions", partitions, 1, MOST_PARTITIONS);
  const checked = toValues(
    "charges",
    charges,
    toCoordinates("sources", plan.sources, 1).length,
    "one for each point",
  );
  return planLineSum(plan).apply(checked);
}
