// Nodes on a tensor grid of Chebyshev points, one for each component (Martinsson and Tygert 2013, section 8.11; Fong and
// Darve 2009). Interpolation is by polynomials, whatever the kernel. The ranks are higher than a skeleton's.
import { copyOf, type Dense } from "@farfield/linalg/internal";
import { chebyshevPoints, Interpolant, multiplyOut } from "../chebyshev.js";
import type { Points } from "../operators.js";
import { mostNodes, type Compression, type Nodes, type Way } from "./basis.js";
import { countOf, NO_POINTS, realMatrix } from "./point-kernel.js";

/** Node c + `weights.length` g is component c, with its weight, at grid point g. The first axis is fastest. */
function gridNodes(dim: number, side: number, order: number, weights: readonly number[]): Nodes {
  const width = weights.length;
  const count = width * order ** dim;
  const points = chebyshevPoints(order);
  const [positions, values] = [new Float64Array(count * dim), new Float64Array(count * width)];
  for (let node = 0; node < count; node++) {
    for (let axis = 0, rest = Math.floor(node / width); axis < dim; axis++, rest = Math.floor(rest / order))
      positions[node * dim + axis] = (side / 2) * points[rest % order];
    values[node * width + (node % width)] = weights[node % width];
  }
  return { positions, values, proxies: NO_POINTS, factors: new Float64Array(0) };
}

class Grid {
  readonly size: number;
  readonly width: number;
  /** Undo the nodes' own weights. */
  readonly inverses: Float64Array;
  readonly #dim: number;
  readonly #interpolant: Interpolant;
  readonly #values: Float64Array;

  constructor(dim: number, width: number, nodes: Nodes) {
    this.#dim = dim;
    this.width = width;
    this.size = countOf(nodes, dim) / width;
    this.inverses = Float64Array.from({ length: width }, (_, c) => 1 / nodes.values[c * width + c]);
    const order = Math.round(this.size ** (1 / dim));
    const half = nodes.positions[0] / chebyshevPoints(order)[0];
    this.#interpolant = new Interpolant(order, -half, half);
    this.#values = new Float64Array(this.size);
  }

  /** The Lagrange polynomial of each grid point, at point i. */
  polynomialsAt({ positions }: Points, i: number): Float64Array {
    this.#values[0] = 1;
    for (let axis = 0, length = 1; axis < this.#dim; axis++)
      length = multiplyOut(
        this.#values,
        0,
        length,
        this.#interpolant.evaluate(positions[i * this.#dim + axis]),
      );
    return this.#values;
  }
}

/** Adds the transpose of interpolation to a column of the moments, for the values from `first` on. */
function spread(
  grid: Grid,
  polynomials: Float64Array,
  values: Float64Array,
  first: number,
  to: Dense,
  column: number,
): void {
  const { size, width, inverses } = grid;
  for (let c = 0; c < width; c++) {
    const value = values[first + c] * inverses[c];
    for (let g = 0, at = to.offset + column * to.stride + c; g < size; g++, at += width)
      to.data[at] += polynomials[g] * value;
  }
}

/** Adds the interpolant of a column to the values from `first` on. */
function interpolate(
  grid: Grid,
  polynomials: Float64Array,
  values: Float64Array,
  first: number,
  from: Dense,
  column: number,
): void {
  const { size, width, inverses } = grid;
  for (let c = 0; c < width; c++) {
    let sum = 0;
    for (let g = 0, at = from.offset + column * from.stride + c; g < size; g++, at += width)
      sum += polynomials[g] * from.data[at];
    values[first + c] += sum * inverses[c];
  }
}

/** The nearest far point is three half-sides from the centre, so each degree gains a factor of up to 3 + √8. */
const leastOrder = (tolerance: number): number =>
  Math.max(2, Math.floor(-Math.log(tolerance) / Math.acosh(3)) - 1);

const formOf = { outgoing: "plain", incoming: "transpose" } as const satisfies Record<Way, string>;

export const chebyshevGrids: Compression = {
  leeway: 1,
  rankFor: ({ dim, widths }, tolerance) => 1.5 * widths.charge * (leastOrder(tolerance) + 2) ** dim,

  *candidates({ kernel, shape, side, tolerance, fieldWeights }, way) {
    const weights = way === "incoming" ? fieldWeights : new Array<number>(shape.strengthWidth).fill(1);
    const fits = (order: number): boolean => order ** kernel.dim * weights.length <= 3 * mostNodes(kernel);
    for (let order = leastOrder(tolerance); fits(order); order += Math.ceil(order / 16))
      yield gridNodes(kernel.dim, side, order, weights);
  },

  basisOf({ dim }, { vectors, strengthWidth, fieldWidth }, way, nodes) {
    const grid = new Grid(dim, way === "outgoing" ? strengthWidth : fieldWidth, nodes);
    const step = way === "outgoing" ? spread : interpolate;
    return {
      solve: () => undefined,
      matrixOf(points) {
        const matrix = realMatrix(grid.size * grid.width, countOf(points, dim));
        for (let i = 0; i < matrix.columns; i++)
          spread(grid, grid.polynomialsAt(points, i), points.values, i * grid.width, matrix, i);
        return copyOf(matrix, formOf[way]);
      },
      apply(points, columns) {
        for (let i = 0; i < countOf(points, dim); i++) {
          const polynomials = grid.polynomialsAt(points, i);
          for (let v = 0; v < vectors; v++)
            step(grid, polynomials, points.values, (i * vectors + v) * grid.width, columns, v);
        }
      },
    };
  },
};
