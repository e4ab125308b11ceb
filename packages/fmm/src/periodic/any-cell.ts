// Any cell, with any walls. The cell and its mirror images are doubled until the whole is about as long as it is wide.
// The near images of that supercell become ghost sources of a sum in free space, and one translation of its multipole
// brings the far lattice (Schmidt and Lee 1991). A long cell or a distant target costs only a logarithm more.
import { createContext, rowsOf, type Steps } from "@farfield/core/internal";
import {
  forEachImage,
  latticeOf,
  mathematicsOf,
  norm,
  plusTimes,
  scaled,
  volumeOf,
  type Lattice,
  type PointGroups,
  type Points,
  type Shape,
  type Vector,
} from "@farfield/expansions/internal";
import { boundsOf, joinBounds, type Bounds } from "@farfield/tree/internal";
import type { Evaluate, PrepareFree, Problem } from "../sum/problem.js";
import { readStrengths } from "../sum/strengths.js";
import { addQuadratic, backgroundOf, Moments } from "./background.js";
import { clusterOf, inCoordinates, inPlace, supercellOf, type Image, type Supercell } from "./clusters.js";
import type { Domain } from "./domain.js";
import { GhostPositions, GhostStrengths, ghostsAround, ghostsOfWhole } from "./ghosts.js";
import { wrapAll } from "./wrap.js";

/** In diameters of the sphere around the supercell and the targets. The far lattice's terms then shrink by 0.42. */
const NEAR_RADIUS = 1.7;
const CONVERGENCE = 1 / (2 * NEAR_RADIUS - 1);
/** The grids and the far lattice are held to this much of `eps` in their worst case, which is far above their mean. */
const SHARE_OF_EPS = 0.1;

/** The centre and the diameter of a sphere around a box, and at least as wide as the periods. */
function sphereAround({ axes }: Domain, { low, high }: Bounds, periods: readonly Vector[]): number[] {
  const start = scaled(low, 0);
  const center = axes.reduce(
    (sum, { edge }, axis) => plusTimes(sum, (low[axis] + high[axis]) / 2, edge),
    start,
  );
  const diagonals = axes.reduce(
    (sums, { edge }, axis) =>
      sums.flatMap((sum) => [1, -1].map((sign) => plusTimes(sum, sign * (high[axis] - low[axis]), edge))),
    [start],
  );
  return [...center, Math.max(...[...diagonals, ...periods].map(norm))];
}

function nearImages({ cluster, vectors, periods }: Supercell, radius: number): Image[] {
  const home = inPlace(cluster);
  if (vectors.length === 0) return [home];
  const images: Image[] = [];
  forEachImage(vectors, radius, (_, steps) => {
    images.push({
      ...home,
      shift: periods.reduce((sum, period, k) => plusTimes(sum, steps[k], period), home.shift),
    });
  });
  return images;
}

/** From the sources of the supercell, to what adds the field of its far images at some targets. */
type FarLattice = (shape: Shape, sources: Points) => (targets: Points) => void;

function farLattice(
  { kernel, dim }: Problem,
  vectors: readonly Vector[],
  sphere: number[],
  tolerance: number,
): FarLattice {
  const mathematics = mathematicsOf(kernel);
  const { factor } = mathematics;
  const { curvature, sums, translate } = latticeOf(kernel);
  const size = sphere[dim];
  const order = Math.ceil(Math.log(tolerance) / Math.log(CONVERGENCE)) + 2;
  const inSides = vectors.map((vector) => scaled(vector, 1 / size));
  const lattice: Lattice = { vectors: inSides, nearRadius: NEAR_RADIUS, reach: 1, tolerance };
  const table = sums(lattice, order);
  const groupOf = ({ positions }: Points): PointGroups => ({
    groups: Int32Array.of(0, positions.length / dim, 0),
    frames: Float64Array.from(sphere),
  });

  return (shape, { positions, values }) => {
    const sources = { positions, values: values.map((value) => factor * value) };
    const operators = mathematics.operators({ ...shape, order, size, shifts: [] }, createContext());
    const [multipole, local] = [0, 1].map(() => new Float64Array(operators.rowSize));
    operators.p2m(groupOf(sources), sources, multipole);
    translate(table, size, multipole, local);
    const background = backgroundOf(new Moments(dim).add(sources), curvature / volumeOf(vectors));
    return (targets) => {
      operators.l2p(groupOf(targets), local, targets);
      if (vectors.length === dim) addQuadratic(background, targets);
    };
  };
}

/** The ghosts are made in the job's own process, which therefore holds all the points. */
export function* planAnyCell(problem: Problem, domain: Domain, prepareFree: PrepareFree): Steps<Evaluate> {
  const { dim, eps } = problem;
  const tolerance = SHARE_OF_EPS * eps;
  const sources = wrapAll("sources", domain, problem.sources);
  const targets = problem.targets ? wrapAll("targets", domain, problem.targets) : sources;
  const targetBox = boundsOf(inCoordinates(domain, targets), dim);
  const supercell = supercellOf(domain, clusterOf(domain, sources, tolerance), targetBox, tolerance);
  const { cluster, vectors } = supercell;
  const sphere = sphereAround(domain, joinBounds([cluster.box, targetBox]), vectors);
  const farImages = vectors.length > 0 ? farLattice(problem, vectors, sphere, tolerance) : undefined;

  const ghosts = ghostsAround(domain, nearImages(supercell, NEAR_RADIUS * sphere[dim]), targetBox);
  const positions = new GhostPositions(domain, sources);
  const free = { ...problem, sources: rowsOf(positions.of(ghosts), dim), targets: rowsOf(targets, dim) };
  const evaluate = yield* prepareFree(free);

  return function* (evaluation) {
    const { shape, share } = evaluation;
    const width = shape.strengthWidth;
    const all = readStrengths(evaluation, { first: 0, count: problem.sources.count }, createContext());
    const strengths = new GhostStrengths(positions, all, width);
    const addFarImages = farImages?.(shape, strengths.pointsOf(ghostsOfWhole(cluster)));
    function write(first: number, near: Float64Array): void {
      const values = near.slice();
      addFarImages?.({ positions: free.targets.read(first, first + near.length / shape.fieldWidth), values });
      evaluation.write(first, values);
    }
    const rows = rowsOf(strengths.of(ghosts), width);
    return yield* evaluate({ shape, share, write, strengths: [{ name: "images", rows, column: 0, width }] });
  };
}
