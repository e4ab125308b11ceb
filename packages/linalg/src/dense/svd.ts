import { diagonalize } from "./bidiagonal-svd.js";
import { bidiagonalize } from "./bidiagonalize.js";
import { applyQ, householderQr } from "./householder.js";
import { bringIntoRange, magnitude } from "./norm.js";
import { phaseTimes, type Phase } from "./phase.js";
import { keepTriangle } from "./triangular.js";
import {
  block,
  copyInto,
  copyOf,
  identity,
  imaginaryAt,
  realAt,
  setEntry,
  zeros,
  type Dense,
} from "./view.js";

export interface SingularDecomposition {
  readonly u: Dense;
  readonly values: Float64Array;
  readonly v: Dense;
}

/** Which singular vectors to find: by default, both kinds. The others come back with no columns. */
export interface SingularVectors {
  readonly left?: boolean;
  readonly right?: boolean;
}

/** With these on the diagonals of F and G, Fᴴ B G is real and not negative. The superdiagonal comes conjugated. */
function phasesOf(diagonal: Dense, superdiagonal: Dense): { f: Phase[]; g: Phase[] } {
  const f: Phase[] = [];
  const g: Phase[] = [[1, 0]];
  for (let j = 0; j < diagonal.columns; j++) {
    f.push(phaseTimes(g[j], realAt(diagonal, j, j), imaginaryAt(diagonal, j, j)));
    if (j === superdiagonal.columns) break;
    g.push(phaseTimes(f[j], realAt(superdiagonal, j, j), imaginaryAt(superdiagonal, j, j)));
  }
  return { f, g };
}

/** Row i of `to` is phase i times row i of `real`, whose columns are taken in the given order and signs. */
function arrange(to: Dense, real: Dense, phases: Phase[], order: number[], signs?: Float64Array): void {
  for (let j = 0; j < to.columns; j++) {
    const sign = signs !== undefined && signs[order[j]] < 0 ? -1 : 1;
    for (let i = 0; i < real.rows; i++) {
      const x = sign * realAt(real, i, order[j]);
      setEntry(to, i, j, x * phases[i][0], x * phases[i][1]);
    }
  }
}

function throughBidiagonal(a: Dense, left: boolean, right: boolean): SingularDecomposition {
  const { rows: m, columns: n, complex } = a;
  const reflectors = bidiagonalize(a);
  const d = Float64Array.from({ length: n }, (_, j) => magnitude(a, j, j));
  const e = Float64Array.from({ length: n - 1 }, (_, j) => magnitude(reflectors, j, j));
  const [realU, realV] = [left, right].map((isWanted) => identity(isWanted ? n : 0, n, false));
  diagonalize(d, e, realU, realV);

  const order = [...d.keys()].sort((i, j) => Math.abs(d[j]) - Math.abs(d[i]));
  const { f, g } = phasesOf(a, reflectors);
  const u = zeros(m, realU.rows, complex);
  const v = zeros(n, realV.rows, complex);
  arrange(u, realU, f, order, d);
  arrange(v, realV, g, order);
  applyQ(a, u, "plain");
  applyQ(reflectors, block(v, 1, 0, n - 1, v.columns), "plain");
  return { u, values: Float64Array.from(order, (j) => Math.abs(d[j])), v };
}

/** QR is all products and bidiagonalization only half, so a tall matrix is first made square (Chan, 1982). */
function throughTriangle(a: Dense, left: boolean, right: boolean): SingularDecomposition {
  const n = a.columns;
  householderQr(a);
  const r = keepTriangle(copyOf(block(a, 0, 0, n, n)), { triangle: "upper" });
  const square = throughBidiagonal(r, left, right);
  const u = zeros(a.rows, square.u.columns, a.complex);
  copyInto(block(u, 0, 0, n, u.columns), square.u);
  applyQ(a, u, "plain");
  return { ...square, u };
}

/** The thin A = U diag(values) Vᴴ, with the values descending. Destroys A. */
export function singularDecomposition(
  a: Dense,
  { left = true, right = true }: SingularVectors = {},
): SingularDecomposition {
  const { rows, columns, complex } = a;
  if (rows < columns) {
    const { u, values, v } = singularDecomposition(copyOf(a, "adjoint"), { left: right, right: left });
    return { u: v, values, v: u };
  }
  if (columns === 0)
    return { u: zeros(rows, 0, complex), values: new Float64Array(0), v: zeros(0, 0, complex) };
  const scale = bringIntoRange(a);
  const { u, values, v } = (rows > 1.4 * columns ? throughTriangle : throughBidiagonal)(a, left, right);
  return { u, values: values.map((value) => value * scale), v };
}
