import { makeReflector } from "./householder.js";
import { product } from "./loops.js";
import { block, copyInto, setEntry, zeros, type Dense } from "./view.js";

/** Steps between two updates of the whole matrix. */
const PANEL = 24;

/** A or Aᴴ, with its factor of the update that is pending: A stands for A - P Qᴴ, and so Aᴴ for Aᴴ - Q Pᴴ. */
interface Side {
  readonly form: "plain" | "adjoint";
  readonly pending: Dense;
  readonly reflectors: Dense;
}

/** Zeroes column j of a side below row i, and makes the reflector's effect column `slot` of the pending update. */
function reflectSide(
  a: Dense,
  own: Side,
  other: Side,
  i: number,
  j: number,
  slot: number,
  weights: Dense,
): void {
  const rows = own.pending.rows - i;
  const later = other.pending.rows - j - 1;
  const p = block(own.pending, i, 0, rows, slot);
  const x = block(own.reflectors, i, j, rows, 1);
  if (own.form === "adjoint") copyInto(x, block(a, j, i, 1, rows), "adjoint");
  product(x, p, block(other.pending, j, 0, 1, slot), { alpha: -1, beta: 1, right: "adjoint" });
  const tau = makeReflector(x);
  const v = block(own.pending, i, slot, rows, 1);
  copyInto(v, x);
  setEntry(v, 0, 0, 1, 0);

  const rest = own.form === "plain" ? block(a, i, j + 1, rows, later) : block(a, j + 1, i, later, rows);
  const y = block(other.pending, j + 1, slot, later, 1);
  const overlap = block(weights, 0, 0, slot, 1);
  product(overlap, p, v, { left: "adjoint" });
  product(y, rest, v, { alpha: tau, left: other.form });
  product(y, block(other.pending, j + 1, 0, later, slot), overlap, { alpha: -tau, beta: 1 });
}

/**
 * A = U B Vᴴ with B upper bidiagonal, for m ≥ n (Golub and Kahan, 1965), blocked as by Dongarra, Hammarling and
 * Sorensen (1989). A keeps B's diagonal above the reflectors of U. Returns the conjugates of B's superdiagonal above
 * those of V, which leave the first coordinate alone.
 */
export function bidiagonalize(a: Dense): Dense {
  const { rows: m, columns: n, complex } = a;
  const slots = 2 * Math.min(PANEL, n);
  const left: Side = { form: "plain", pending: zeros(m, slots, complex), reflectors: a };
  const right: Side = {
    form: "adjoint",
    pending: zeros(n, slots, complex),
    reflectors: zeros(n, n, complex),
  };
  const weights = zeros(slots, 1, complex);
  for (let j = 0; j < n; j++) {
    const slot = 2 * (j % PANEL);
    if (j > 0 && slot === 0) {
      const [p, q] = [block(left.pending, j, 0, m - j, slots), block(right.pending, j, 0, n - j, slots)];
      product(block(a, j, j, m - j, n - j), p, q, { alpha: -1, beta: 1, right: "adjoint" });
    }
    reflectSide(a, left, right, j, j, slot, weights);
    if (j + 1 < n) reflectSide(a, right, left, j + 1, j, slot + 1, weights);
  }
  return block(right.reflectors, 1, 0, n - 1, n - 1);
}
