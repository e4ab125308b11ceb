import { loadAddon, requestedInstructionSet } from "#addon";
import { checkChoice } from "@farfield/core/internal";
import { bindEntries, type DenseEntries } from "./dense/native.js";
import { denseTwins, type DenseLoops } from "./dense/twins.js";
import { mergeBands, splitBands, sumShifts } from "./filters/bank.js";
import { interpolatePoints, spreadPoints } from "./fourier/gridding.js";
import { transformLines } from "./fourier/lines.js";
import { harmonicMoments, harmonicValues } from "./laplace/harmonics.js";
import { pairSums } from "./laplace/pairs.js";
import { shiftWaves } from "./laplace/waves.js";
import { cylindricalMoments, cylindricalValues } from "./plane/cylindrical.js";
import { addDiagonalProducts } from "./plane/diagonal.js";
import { hankelPairs } from "./plane/hankel-pairs.js";
import { planePairs } from "./plane/pairs.js";
import { seriesMoments, seriesValues } from "./plane/series.js";
import { radialMatrix, radialSums } from "./radial/pairs.js";
import { sphericalPairs } from "./spherical/pairs.js";
import { ringProducts } from "./spherical/rings.js";
import { sphericalShifts } from "./spherical/shifts.js";
import { sphericalMoments, sphericalValues } from "./spherical/waves.js";
import { sortByCell } from "./tables/cells.js";
import { applyChain } from "./tables/chain.js";
import { columnRanges, copyColumns, permuteRows } from "./tables/rows.js";

const twins = {
  pairSums,
  radialSums,
  radialMatrix,
  harmonicMoments,
  harmonicValues,
  applyChain,
  shiftWaves,
  planePairs,
  seriesMoments,
  seriesValues,
  sphericalPairs,
  sphericalMoments,
  sphericalValues,
  sphericalShifts,
  ringProducts,
  hankelPairs,
  cylindricalMoments,
  cylindricalValues,
  addDiagonalProducts,
  permuteRows,
  copyColumns,
  columnRanges,
  sortByCell,
  splitBands,
  mergeBands,
  sumShifts,
  transformLines,
  spreadPoints,
  interpolatePoints,
};
const bestFirst = ["avx512", "avx2", "baseline", "js"] as const;

export type Loops = typeof twins;
export type InstructionSet = (typeof bestFirst)[number];

const addon = loadAddon();
const loopSets = { ...addon.sets, js: twins } as Record<InstructionSet, Loops>;
const denseSets = { js: denseTwins } as Record<InstructionSet, DenseLoops>;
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

function denseEntries(name: InstructionSet): DenseEntries {
  return (addon.sets[name] as { dense: DenseEntries }).dense;
}

/** The loops on dense matrices, on the active instruction set. */
export function denseLoops(): DenseLoops {
  const name = activeInstructionSet();
  return (denseSets[name] ??= bindEntries(denseEntries(name)));
}

/**
 * Asks the system to back a new array with pages of 2 MB, which are several times quicker to touch for the first time.
 * It changes no value, and does nothing to a smaller array or without the addon.
 */
export function adviseHugePages<Values extends ArrayBufferView>(array: Values): Values {
  if (array.byteLength >= 2 ** 21 && "baseline" in addon.sets) {
    // A typed array may have too many bytes for one view.
    for (let start = 0; start < array.byteLength; start += 2 ** 30) {
      const length = Math.min(array.byteLength - start, 2 ** 30 + 2 ** 21);
      denseEntries("baseline").advise(new Uint8Array(array.buffer, array.byteOffset + start, length));
    }
  }
  return array;
}
