import { loadAddon, requestedInstructionSet } from "#addon";
import { checkChoice } from "@farfield/core/internal";
import { sortByCell } from "./cells.js";
import { applyChain } from "./chain.js";
import { harmonicMoments, harmonicValues } from "./harmonics.js";
import { pairSums } from "./pair-sums.js";
import { columnRanges, copyColumns, permuteRows } from "./rows.js";
import { shiftWaves } from "./waves.js";

const twins = {
  pairSums,
  harmonicMoments,
  harmonicValues,
  applyChain,
  shiftWaves,
  permuteRows,
  copyColumns,
  columnRanges,
  sortByCell,
};
const bestFirst = ["avx512", "avx2", "baseline", "js"] as const;

export type Loops = typeof twins;
export type InstructionSet = (typeof bestFirst)[number];

const addon = loadAddon();
const loopSets = { ...addon.sets, js: twins } as Record<InstructionSet, Loops>;
let active: InstructionSet | undefined;

/** The instruction sets that run here, best first. */
export function availableInstructionSets(): InstructionSet[] {
  return bestFirst.filter((name) => name in loopSets);
}

/** Why the addon did not load, if it did not. */
export function addonProblem(): string | undefined {
  return addon.problem;
}

/** The one last given to `useInstructionSet`, else the one in FARFIELD_SIMD, else the best. */
export function activeInstructionSet(): InstructionSet {
  if (active === undefined) {
    const available = availableInstructionSets();
    active = checkChoice("FARFIELD_SIMD", requestedInstructionSet() ?? available[0], available);
  }
  return active;
}

/** Switches this thread to another instruction set. */
export function useInstructionSet(name: InstructionSet): void {
  active = checkChoice("the instruction set", name, availableInstructionSets());
}

/** The inner loops on the active instruction set. */
export function loops(): Loops {
  return loopSets[activeInstructionSet()];
}
