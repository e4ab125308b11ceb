import { BASE_ORDER, denseLoops, transposes, type TriangleOptions } from "@farfield/simd";
import { product } from "./loops.js";
import { scratch } from "./scratch.js";
import { block, copyInto, placeOf, setEntry, type Dense } from "./view.js";

/** Where a recursion cuts n > BASE_ORDER columns: near the middle, and between the product's tiles. */
export function splitPoint(n: number): number {
  return BASE_ORDER * Math.ceil(n / (2 * BASE_ORDER));
}

interface Half {
  readonly t: Dense;
  readonly b: Dense;
}

/** Two half-sized problems, and the block of T through which the source's part of B enters the target's. */
interface Split {
  readonly source: Half;
  readonly target: Half;
  readonly coupling: Dense;
}

function split(t: Dense, b: Dense, { triangle, side, form = "plain" }: TriangleOptions): Split {
  const isLeft = side !== "right";
  const half = (start: number, n: number): Half => ({
    t: block(t, start, start, n, n),
    b: isLeft ? block(b, start, 0, n, b.columns) : block(b, 0, start, b.rows, n),
  });
  const h = splitPoint(t.rows);
  const rest = t.rows - h;
  const coupling = triangle === "lower" ? block(t, h, 0, rest, h) : block(t, 0, h, h, rest);
  const isForward = ((triangle === "lower") !== transposes(form)) === isLeft;
  if (isForward) return { source: half(0, h), target: half(h, rest), coupling };
  return { source: half(h, rest), target: half(0, h), coupling };
}

function couple({ source, target, coupling }: Split, alpha: number, { side, form }: TriangleOptions): void {
  if (side === "right") product(target.b, source.b, coupling, { alpha, beta: 1, right: form });
  else product(target.b, coupling, source.b, { alpha, beta: 1, left: form });
}

/** B = form(T)⁻¹ B or B form(T)⁻¹, by recursive halving: n² flops for each vector, nearly all in products. */
export function divideTriangular(t: Dense, b: Dense, options: TriangleOptions): void {
  if (t.rows <= BASE_ORDER) return denseLoops().substitute(t, b, options);
  const parts = split(t, b, options);
  divideTriangular(parts.source.t, parts.source.b, options);
  couple(parts, -1, options);
  divideTriangular(parts.target.t, parts.target.b, options);
}

/** Sets to zero what lies outside a triangle or trapezoid, and with `unit` sets its diagonal to one. */
export function keepTriangle(a: Dense, { triangle, unit }: TriangleOptions): Dense {
  for (let j = 0; j < a.columns; j++) {
    if (triangle === "lower") a.data.fill(0, placeOf(a, 0, j), placeOf(a, Math.min(j, a.rows), j));
    else if (j < a.rows) a.data.fill(0, placeOf(a, j + 1, j), placeOf(a, a.rows, j));
    if (unit && j < a.rows) setEntry(a, j, j, 1, 0);
  }
  return a;
}

const triangleRoom = scratch();
const operandRoom = scratch();

/** B = form(T) B or B form(T). */
export function multiplyTriangular(t: Dense, b: Dense, options: TriangleOptions): void {
  if (t.rows > BASE_ORDER) {
    const parts = split(t, b, options);
    multiplyTriangular(parts.target.t, parts.target.b, options);
    couple(parts, 1, options);
    multiplyTriangular(parts.source.t, parts.source.b, options);
    return;
  }
  const square = triangleRoom(t.rows, t.rows, t.complex);
  const operand = operandRoom(b.rows, b.columns, b.complex);
  copyInto(square, t);
  copyInto(operand, b);
  keepTriangle(square, options);
  if (options.side === "right") product(b, operand, square, { right: options.form });
  else product(b, square, operand, { left: options.form });
}
