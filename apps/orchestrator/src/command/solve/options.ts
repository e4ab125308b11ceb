import type { EngineFlags } from "../engine/engine.js";
import type { PlotFlags } from "../shared/plot-flags.js";
import { warn } from "../shared/report.js";

export interface SolveFlags extends EngineFlags, PlotFlags<"solve"> {
  readonly output?: string;
  readonly rhs?: string;
  readonly transpose?: boolean;
  readonly coordinates?: string;
  readonly save?: string;
  readonly partitions?: number;
  /** In bytes. */
  readonly memoryLimit?: number;
  readonly method?: "multifrontal" | "hif";
  readonly eps?: number;
  readonly edges?: boolean;
  readonly compression?: "id" | "svd";
  readonly tolerance?: number;
  readonly maxIterations?: number;
}

type Name = keyof SolveFlags;

const COMPRESSING: readonly Name[] = ["eps", "edges", "compression"];
const ITERATING: readonly Name[] = ["tolerance", "maxIterations"];
const FACTORING: readonly Name[] = ["method", "coordinates", "partitions", "memoryLimit", "threads", "redis"];

function warnOf(options: SolveFlags, names: readonly Name[], condition: string): void {
  for (const name of names.filter((candidate) => options[candidate])) {
    warn(`--${name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} has no effect ${condition}`);
  }
}

/** Says which of the options given do not apply. `savedMethod` is that of a saved factor. */
export function warnOfIdleOptions(options: SolveFlags, savedMethod: string | undefined): void {
  if (savedMethod !== undefined) {
    warnOf(options, [...FACTORING, ...COMPRESSING], "on a saved factor, which is applied in this process");
    if (savedMethod !== "hif") warnOf(options, ITERATING, "on an exact factor");
  } else if (options.method === "hif") {
    warnOf(options, ["memoryLimit"], "with --method hif, whose memory is not known beforehand");
  } else warnOf(options, [...COMPRESSING, ...ITERATING], "without --method hif");
}
