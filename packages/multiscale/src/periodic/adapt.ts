/** Solves on a mask, measures the residual on a wider one, and takes in the tiles where it is large. */
import { norm2, scaleBy } from "@farfield/linalg/internal";
import { addExpansion, childrenOf, copyOnto, expansionOn, lengthOf } from "./storage/mask.js";
import {
  significantTiles,
  tileEnergies,
  unionOf,
  withAncestors,
  type Expansion,
  type Mask,
} from "./storage/mask.js";
import type { Medium } from "./medium.js";
import type { Problem } from "./problem.js";
import { schurSolver } from "./schur.js";
import { conjugateGradients, systemOn, type Effort, type MaskedSolver } from "./system.js";

/** The shares of eps for the residual that the iteration leaves within the mask, and for that outside it. */
const SHARES = { inside: 0.1, outside: 0.5 };
/** Details fall at least fourfold from level to level where f has none, so under this multiple of eps none follow. */
const QUIET_TILES = 2;
/** With the same mask, a round that leaves this much of the residual has stalled. */
const STALLED = 0.9;

export interface Adapted {
  /** v, where u = Pv. */
  readonly solution: Expansion;
  readonly residual: number;
  readonly iterations: number;
}

/** Where the solution may go on: beside its significant tiles, and one level finer. */
function surroundings(v: Expansion, eps: number): Mask {
  const significant = significantTiles(v.mask, tileEnergies(v), QUIET_TILES * eps);
  const beside = significant.map((tiles) => tiles.cross(1));
  return unionOf(v.mask, beside, childrenOf(significant));
}

/** The mask, with the tiles that hold all but a share of the residual outside it. */
function grown(mask: Mask, r: Expansion, eps: number): Mask {
  const outside = tileEnergies(r).map((energies, level) =>
    energies.map((energy, slot) => (mask[level].startOf(r.mask[level].keys[slot]) < 0 ? energy : 0)),
  );
  return withAncestors(unionOf(mask, significantTiles(r.mask, outside, SHARES.outside * eps)));
}

function chooseSolver(problem: Problem, medium: Medium, effort: Effort): [MaskedSolver, Mask] {
  if (medium.leastPotential < 0) return schurSolver(problem, medium, effort);
  return [({ apply }, r, tolerance) => conjugateGradients(apply, r, tolerance, effort), medium.mask];
}

/** Solves PAP v = f for a preconditioned source of norm 1 or 0, until the residual meets eps or can fall no more. */
export function adapt(problem: Problem, medium: Medium, f: Expansion): Adapted {
  const { eps } = problem;
  const effort = { iterations: 0, limit: problem.maxIterations };
  const [solve, required] = chooseSolver(problem, medium, effort);

  /** The residual's norm, and its part on the mask that comes next. Only that much of it is kept. */
  function judge(mask: Mask, r: Expansion): [norm: number, next: Expansion] {
    return [norm2(r.values), copyOnto(grown(mask, r, eps), r)];
  }
  function residualOf(v: Expansion): Expansion {
    const r = systemOn(problem, medium, unionOf(surroundings(v, eps), f.mask)).imageOf(v);
    scaleBy(r.values, -1);
    return addExpansion(r, f);
  }

  let solution = expansionOn(unionOf(medium.mask, required));
  let [residual, r] = judge(solution.mask, f);
  while (residual > eps && effort.iterations < effort.limit) {
    const hasGrown = lengthOf(r.mask) > lengthOf(solution.mask);
    const previous = residual;
    const correction = solve(systemOn(problem, medium, r.mask), r.values, (SHARES.inside * eps) / residual);
    solution = addExpansion(expansionOn(r.mask, correction), solution);
    [residual, r] = judge(solution.mask, residualOf(solution));
    if (!hasGrown && residual > STALLED * previous) break;
  }
  return { solution, residual, iterations: effort.iterations };
}
