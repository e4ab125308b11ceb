/** Greengard and Rokhlin, "On the efficient implementation of the fast multipole algorithm" (1988). */
import { evaluate, expand, translate, type Expansion } from "@farfield/expansions";
import { shiftSeriesByFft, shiftSeriesDensely } from "@farfield/expansions/internal";
import { seededRandom } from "@farfield/core/internal";
import { directSum } from "@farfield/fmm";
import { relativeError } from "@farfield/fmm/internal";
import { errorFigure, type Comparison, type Paper } from "../figure.js";

const ORDER = 8;
/** The paper counts the root as level 1, and here it is level 0. */
const table = [
  { count: 1000, depth: 2, targets: 100, error: 4.4e-7 },
  { count: 4000, depth: 2, targets: 100, error: 9.3e-7 },
  { count: 64_000, depth: 4, targets: 6, error: 4.5e-6 },
];
const planeErrors = [
  [16, 1e-14],
  [20, 1e-12],
  [30, 1e-10],
  [40, 2e-8],
  [50, 1e-5],
];

interface Box {
  readonly center: number[];
  readonly side: number;
  readonly particles: readonly number[][];
  readonly children: readonly Box[];
  readonly multipole: Expansion;
}

const sourcesOf = (particles: readonly number[][]): { sources: number[]; charges: number[] } => ({
  sources: particles.flatMap((particle) => particle.slice(0, 3)),
  charges: particles.map((particle) => particle[3]),
});

/** The sum of expansions about one centre, at the first one's scale. */
function total([first, ...others]: readonly Expansion[]): Expansion {
  const coefficients = first.coefficients.map((c, k) => {
    const degree = Math.floor(Math.sqrt(k));
    const power = first.kind === "local" ? degree + 1 : -degree;
    return others.reduce(
      (sum, other) => sum + other.coefficients[k] * (first.scale / other.scale) ** power,
      c,
    );
  });
  return { ...first, coefficients };
}

function upward(particles: readonly number[][], center: number[], side: number, depth: number): Box {
  const octantOf = (x: number[]): number =>
    center.reduce((bits, c, axis) => bits | (Number(x[axis] >= c) << axis), 0);
  const children = Array.from({ length: depth > 0 ? 8 : 0 }, (_, octant) => {
    const middle = center.map((c, axis) => c + ((((octant >> axis) & 1) - 0.5) * side) / 2);
    return upward(
      particles.filter((x) => octantOf(x) === octant),
      middle,
      side / 2,
      depth - 1,
    );
  });
  const multipole =
    depth > 0
      ? total(children.map((child) => translate(child.multipole, { center, method: "fft" })))
      : expand({ kind: "multipole", ...sourcesOf(particles), center, order: ORDER });
  return { center, side, particles, children, multipole };
}

/** The field at a particle, with two layers of neighbours. Only the boxes that hold it get local expansions. */
function fieldAt(root: Box, particle: number[], locals: Map<Box, Expansion>): number[] {
  let [box, near] = [root, [root]];
  while (box.children.length > 0) {
    const inherited = locals.get(box);
    box = box.children.find(({ particles }) => particles.includes(particle)) as Box;
    const { center, side } = box;
    const isNear = (other: Box): boolean =>
      other.center.every((c, axis) => Math.abs(c - center[axis]) < 2.5 * side);
    const cousins = near.flatMap(({ children }) => children);
    near = cousins.filter(isNear);
    const far = cousins.filter((other) => !isNear(other)).map(({ multipole }) => multipole);
    if (inherited) far.push(inherited);
    if (far.length > 0 && !locals.has(box))
      locals.set(
        box,
        total(far.map((expansion) => translate(expansion, { center, kind: "local", method: "fft" }))),
      );
  }
  const [targets, local] = [particle.slice(0, 3), locals.get(box)];
  const { gradient } = directSum({ ...sourcesOf(near.flatMap(({ particles }) => particles)), targets });
  const farField = local ? evaluate(local, targets).gradient : [0, 0, 0];
  return [...gradient].map((g, axis) => g + farField[axis]);
}

/** FFT against dense, from charges along the diagonal of a unit box to its neighbour's neighbour. */
function planeError(order: number): number {
  const multipole = new Float64Array(2 * order + 2);
  for (let k = 0; k <= order; k++) {
    for (const r of [0.1, 0.3, 0.5, 0.7]) {
      multipole[2 * k] += (r ** k * Math.cos((k * Math.PI) / 4)) / Math.max(k, 1);
      multipole[2 * k + 1] += (r ** k * Math.sin((k * Math.PI) / 4)) / Math.max(k, 1);
    }
  }
  const [fast, dense] = [shiftSeriesByFft, shiftSeriesDensely].map((shift) =>
    shift("multipoleToLocal", multipole, [2, 0], 1).map((b, k) => b * Math.SQRT1_2 ** (k >> 1)),
  );
  return relativeError(fast, dense, 1, 0);
}

function* compare(): Generator<Comparison> {
  for (const { count, depth, targets, error } of table) {
    const random = seededRandom(count);
    const particles = Array.from({ length: count }, () => [random(), random(), random(), random()]);
    const [root, locals] = [upward(particles, [0.5, 0.5, 0.5], 1, depth), new Map<Box, Expansion>()];
    const sample = particles.slice(0, targets);
    const found = sample.flatMap((particle) => fieldAt(root, particle, locals));
    const exact = directSum({ ...sourcesOf(particles), targets: sourcesOf(sample).sources }).gradient;
    yield errorFigure(
      `Table 1, E of the field, N = ${count}, at ${targets} particles`,
      error,
      relativeError(found, exact, 3, 0),
    );
  }
  for (const [order, error] of planeErrors)
    yield errorFigure(`Section 5, FFT against dense in the plane, p = ${order}`, error, planeError(order));
}

export const greengardRokhlin1988: Paper = {
  name: "Greengard and Rokhlin 1988",
  notes: [
    "Table 1 is run in doubles, with p = 8, two layers of neighbours and every translation by FFT. The paper's errors are mostly the rounding of single precision.",
    "The figures for section 5 were recomputed with the paper's scaling. Each term is weighted by its size at the box's corner.",
    "translate refuses the last two orders.",
  ],
  compare,
};
