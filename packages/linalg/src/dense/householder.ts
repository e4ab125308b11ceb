// Reflectors H = I - tau v vᴴ, where v starts with 1 and tau = 2 / vᴴv. They are Hermitian, so only the rest of v is
// stored, below the diagonal. The price is that the diagonal of a complex R is not real.
import { denseLoops } from "@farfield/simd";
import { product } from "./loops.js";
import { magnitude, norm } from "./norm.js";
import { scratch } from "./scratch.js";
import { divideTriangular, keepTriangle } from "./triangular.js";
import { block, copyInto, identity, imaginaryAt, realAt, setEntry, type Dense } from "./view.js";

/** Reflectors that are applied together. */
const BLOCK = 96;
/** A panel of up to this many columns takes its reflectors one by one. */
const NARROW = 12;

/** Turns a column x into the first entry of H x, whose others are zero, and the rest of v. Returns tau. */
export function makeReflector(x: Dense): number {
  const { divide } = denseLoops();
  const size = norm(x);
  if (size === 0) return 2;
  if (size < 2 ** -900) {
    // Subnormal numbers have too few digits for H to be orthogonal.
    const first = block(x, 0, 0, 1, 1);
    divide(x, x, 2 ** -900, 0);
    const tau = makeReflector(x);
    divide(first, first, 2 ** 900, 0);
    return tau;
  }
  const head = magnitude(x, 0, 0);
  const hasPhase = head > 2 ** -1000;
  const re = hasPhase ? realAt(x, 0, 0) / head : 1;
  const im = hasPhase ? imaginaryAt(x, 0, 0) / head : 0;
  divide(x, x, re * (head + size), im * (head + size));
  setEntry(x, 0, 0, -re * size, -im * size);
  return 1 + head / size;
}

/** One step of QR, on column j. For each later column, `squares` gets the squared norm of what is below row j. */
export function reflectColumn(a: Dense, j: number, squares: Float64Array): void {
  const tau = makeReflector(block(a, j, j, a.rows - j, 1));
  denseLoops().reflect(block(a, j, j, a.rows - j, a.columns - j), tau, squares, j);
}

const vectorsRoom = scratch();
const gramRoom = scratch();
const weightsRoom = scratch();
const squaresRoom = scratch();

/** H₁ ⋯ Hₖ = I - V S⁻ᴴ Vᴴ, where S is the lower triangle of VᴴV with its diagonal halved (Joffrain et al., 2006). */
function applyBlock(reflectors: Dense, b: Dense, form: "plain" | "adjoint"): void {
  const { rows, columns: k, complex } = reflectors;
  if (b.columns === 0) return;
  const v = vectorsRoom(rows, k, complex);
  copyInto(v, reflectors);
  keepTriangle(v, { triangle: "lower", unit: true });
  const s = gramRoom(k, k, complex);
  product(s, v, v, { left: "adjoint", lower: true });
  for (let j = 0; j < k; j++) setEntry(s, j, j, realAt(s, j, j) / 2, 0);

  const weights = weightsRoom(b.columns, k, complex);
  product(weights, b, v, { left: "adjoint" });
  divideTriangular(s, weights, { triangle: "lower", side: "right", form });
  product(b, v, weights, { alpha: -1, beta: 1, right: "adjoint" });
}

/** B = Q B or Qᴴ B, where Q is the product of the reflectors. */
export function applyQ(reflectors: Dense, b: Dense, form: "plain" | "adjoint"): void {
  const blocks = Math.ceil(reflectors.columns / BLOCK);
  for (let step = 0; step < blocks; step++) {
    const j = BLOCK * (form === "adjoint" ? step : blocks - 1 - step);
    const rows = reflectors.rows - j;
    const some = block(reflectors, j, j, rows, Math.min(BLOCK, reflectors.columns - j));
    applyBlock(some, block(b, j, 0, rows, b.columns), form);
  }
}

/** The first columns of Q, one for each reflector. */
export function formQ(reflectors: Dense): Dense {
  const { rows, columns } = reflectors;
  const q = identity(rows, columns, reflectors.complex);
  for (let end = columns; end > 0; end -= BLOCK) {
    const j = Math.max(end - BLOCK, 0);
    applyBlock(block(reflectors, j, j, rows - j, end - j), block(q, j, j, rows - j, columns - j), "plain");
  }
  return q;
}

/** Takes k steps of A = Q R in place, which leaves R above the reflectors: 2mn² - 2n³/3 flops for all n. */
export function householderQr(a: Dense, k = Math.min(a.rows, a.columns)): void {
  if (a.columns <= NARROW) {
    const squares = squaresRoom(a.columns, 1, false).data;
    for (let j = 0; j < k; j++) reflectColumn(a, j, squares);
    return;
  }
  const width = Math.min(BLOCK, NARROW * Math.ceil(a.columns / (4 * NARROW)));
  for (let j = 0; j < k; j += width) {
    const panel = block(a, j, j, a.rows - j, Math.min(width, k - j));
    const end = j + panel.columns;
    householderQr(panel);
    applyBlock(panel, block(a, j, end, panel.rows, a.columns - end), "adjoint");
  }
}
