import { FarfieldError } from "@farfield/core";
import { invalidArgument } from "@farfield/core/internal";
import { divideInto, multiplyBy, norm2 } from "@farfield/linalg/internal";
import {
  copyOnto,
  expansionOn,
  significantTiles,
  tileEnergies,
  unionOf,
  withAncestors,
} from "./storage/mask.js";
import type { Expansion, Mask } from "./storage/mask.js";
import { preconditionerOn, type Medium } from "./medium.js";
import type { Problem } from "./problem.js";
import { resolve, type Sampled } from "./sampling.js";

/** The share of eps that the source's neglected coefficients may take. */
const NEGLECTED = 0.1;
/** A mean this small beside that of |f| is the rounding of the samples. */
const ROUNDING = 1e-12;

/** Pf, on the tiles where it is significant. Its norm is 1, so that no square overflows. */
export interface Source {
  readonly expansion: Expansion;
  /** The norm that it was divided by. */
  readonly scale: number;
}

function precondition(problem: Problem, medium: Medium, { mask, values }: Expansion): Source {
  const weighted = multiplyBy(preconditionerOn(problem, medium, mask), values);
  const scale = norm2(weighted);
  if (scale > 0) divideInto(weighted, weighted, scale);
  return { expansion: expansionOn(mask, weighted), scale };
}

export function expandSource(problem: Problem, medium: Medium): Source {
  function select(sampled: Sampled): Mask {
    const { expansion } = precondition(problem, medium, sampled.expansion);
    // Coarse samples leave a tile with a slightly wrong total. On a line, the field of that error does not decay.
    const reach = (level: number): number => (problem.dim === 1 ? expansion.mask[level].side : 1);
    const energies = tileEnergies(expansion).map((own, level) => own.map((energy) => energy * reach(level)));
    return significantTiles(expansion.mask, energies, NEGLECTED * problem.eps);
  }
  const { expansion, magnitude, significant } = resolve(problem, problem.source, problem.scan.source, select);

  if (magnitude === 0 && problem.scan.source < problem.side) {
    const found = `source is 0 at every point of the scan, which has ${problem.scan.source} a side`;
    const advice = "Name its place in features, or raise scan";
    throw new FarfieldError(
      "INVALID_ARGUMENT",
      `${found}; expected a source that the scan can see. ${advice}`,
    );
  }
  const [mean] = expansion.values;
  const mustVanish = medium.potentialSize === 0 && !problem.neutralized;
  if (mustVanish && Math.abs(mean) > Math.max(problem.eps, ROUNDING) * magnitude) {
    const cause =
      "since a periodic Poisson problem has no solution otherwise. Set neutralized to subtract it";
    throw invalidArgument("the mean of source", mean, `0, ${cause}`);
  }
  return precondition(problem, medium, copyOnto(withAncestors(unionOf(significant, medium.mask)), expansion));
}
