/** What the solver must know of a and V before it starts, and the diagonal preconditioner that follows from them. */
import { addField, clearAverages, indicesAlong, sampleField, zeroField } from "./storage/fields.js";
import type { Field, GridFunction } from "./storage/fields.js";
import { coarseMask, expansionOn, tileEnergies, tilesAbove, unionOf, type Mask } from "./storage/mask.js";
import { spacingOf, type Problem } from "./problem.js";
import { averageScale } from "./operators/pyramid.js";
import { resolve } from "./sampling.js";
import { axesOf, type TileSet } from "./storage/tiles.js";

export interface Medium {
  /** Where a or V has details that coarser samples would miss. */
  readonly mask: Mask;
  readonly leastDiffusion: number;
  readonly leastPotential: number;
  /** The mean of |V|, roughly. If it is 0, the operator maps constants to 0. */
  readonly potentialSize: number;
}

interface Survey {
  readonly mask: Mask;
  readonly least: number;
  readonly magnitude: number;
}

/** Finds the details whose root mean square in a tile exceeds eps times `unit`, or times the function's magnitude. */
function survey(problem: Problem, given: number | GridFunction, unit?: number): Survey {
  if (typeof given === "number") {
    return { mask: coarseMask(problem, 2), least: given, magnitude: Math.abs(given) };
  }
  let least = Infinity;
  const watched: GridFunction = (i, j, k) => {
    const value = given(i, j, k);
    least = Math.min(least, value);
    return value;
  };
  const { significant, magnitude } = resolve(problem, watched, problem.scan.coefficients, (sampled) => {
    const allowed = problem.eps * (unit ?? sampled.magnitude);
    const threshold = (tiles: TileSet): number => tiles.volume * (allowed * averageScale(tiles)) ** 2;
    return tilesAbove(sampled.expansion.mask, tileEnergies(sampled.expansion), threshold);
  });
  return { mask: significant, least, magnitude };
}

export function surveyMedium(problem: Problem): Medium {
  const { diffusion: a } = problem;
  // It is the relative error of a that counts, also where a is small.
  const diffusion = survey(
    problem,
    typeof a === "number" ? Math.log(a) : (i, j, k) => Math.log(a(i, j, k)),
    1,
  );
  const potential = survey(problem, problem.potential);
  return {
    mask: unionOf(coarseMask(problem, 2), diffusion.mask, potential.mask),
    leastDiffusion: Math.exp(diffusion.least),
    leastPotential: potential.least,
    potentialSize: potential.magnitude,
  };
}

/** The diagonal of -Δ in the basis, at each point of a tile, as if no wavelet wrapped around the period. */
function laplacianDiagonal(problem: Problem, tiles: TileSet): Float64Array {
  const diagonal = new Float64Array(tiles.volume);
  for (const axis of axesOf(tiles)) {
    const scale = spacingOf(problem, tiles, axis) ** -2;
    const byParity = [0, 1].map((parity) => scale * problem.bank.form.at(parity, 0));
    indicesAlong(tiles, axis).forEach((index, point) => (diagonal[point] += byParity[index % 2]));
  }
  return diagonal;
}

/** A coefficient as each wavelet on these tiles feels it. A constant has one value for all. */
function localMeans({ bank, side }: Problem, given: number | GridFunction, tiles: TileSet): Float64Array {
  if (typeof given === "number") return Float64Array.of(Math.abs(given));
  const samples = sampleField(tiles.box(bank.energyMean.reach), side, (i, j, k) => Math.abs(given(i, j, k)));
  for (const axis of axesOf(tiles)) bank.energyMean.apply(samples, samples, axis);
  const means = zeroField(tiles);
  addField(means, samples);
  return means.values;
}

function fillWeights(problem: Problem, { tiles, values }: Field): void {
  const diagonal = laplacianDiagonal(problem, tiles);
  const [a, V] = [problem.diffusion, problem.potential].map((given) => localMeans(problem, given, tiles));
  for (let p = 0; p < values.length; p++) {
    values[p] = 1 / Math.sqrt(a[p % a.length] * diagonal[p % diagonal.length] + V[p % V.length]);
  }
}

/**
 * The weights P = (a · diag(-Δ) + |V|)^(-1/2), with a and |V| averaged under each wavelet (Averbuch, Beylkin, Coifman,
 * Fischer and Israeli 2008, section 3). They are 0 in the places that hold no unknown.
 */
export function preconditionerOn(problem: Problem, { potentialSize }: Medium, mask: Mask): Float64Array {
  const { levels, values } = expansionOn(mask);
  for (const field of levels) {
    fillWeights(problem, field);
    clearAverages(field);
  }
  if (potentialSize > 0) values[0] = 1 / Math.sqrt(potentialSize);
  return values;
}
