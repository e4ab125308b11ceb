import { warn } from "../shared/report.js";
import type { SolveFlags } from "./program.js";

type Name = keyof SolveFlags;

const COMPRESSING: readonly Name[] = ["eps", "edges", "compression"];
const ITERATING: readonly Name[] = ["tolerance", "maxIterations"];
const FACTORING: readonly Name[] = ["method", "coordinates", "partitions", "memoryLimit", "threads", "redis"];

function warnOf(flags: SolveFlags, names: readonly Name[], condition: string): void {
  for (const name of names.filter((candidate) => flags[candidate])) {
    warn(`--${name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} has no effect ${condition}`);
  }
}

/** Says which of the options given do not apply. `savedMethod` is that of a saved factor. */
export function warnOfIdleFlags(flags: SolveFlags, savedMethod: string | undefined): void {
  if (savedMethod !== undefined) {
    warnOf(flags, [...FACTORING, ...COMPRESSING], "on a saved factor, which is applied in this process");
    if (savedMethod !== "hif") warnOf(flags, ITERATING, "on an exact factor");
  } else if (flags.method === "hif") {
    warnOf(flags, ["memoryLimit"], "with --method hif, whose memory is not known beforehand");
  } else warnOf(flags, [...COMPRESSING, ...ITERATING], "without --method hif");
}
