import { eachPair, type Pairs } from "../pairs.js";
import { addProductAt, LEAST_SQUARE } from "./fields.js";
import { hankelAt, type HankelSeries } from "./hankel.js";

/** Strengths and fields are complex, and their widths are 2, or 6 with a dipole or a gradient. */
export type HankelPairs = Pairs & HankelSeries;

const hankel = new Float64Array(4);
const bend = new Float64Array(2);
const radial = new Float64Array(2);

/**
 * Adds to target i the field of source j, for every vector. With d = x − y, g = f′/r and b = (k² f + 2g)/r²:
 *
 *     u = q f − g p·d,    ∇u = (q g + b p·d) d − g p
 */
function addPair(args: HankelPairs, i: number, j: number): void {
  const { targets, sources, strengths, fields, vectors, strengthWidth, fieldWidth, re, im, reach } = args;
  const dx = targets[2 * i] - sources[2 * j];
  const dy = targets[2 * i + 1] - sources[2 * j + 1];
  const r2 = dx * dx + dy * dy;
  if (r2 < LEAST_SQUARE * Math.max(1, reach ** 2)) return;
  hankelAt(args, r2, hankel);
  const gRe = hankel[2] / r2;
  const gIm = hankel[3] / r2;
  bend[0] = 2 * gRe;
  bend[1] = 2 * gIm;
  addProductAt(bend, 0, re * re - im * im, 2 * re * im, hankel[0], hankel[1]);

  for (let v = 0; v < vectors; v++) {
    const from = (j * vectors + v) * strengthWidth;
    const to = (i * vectors + v) * fieldWidth;
    addProductAt(fields, to, hankel[0], hankel[1], strengths[from], strengths[from + 1]);
    radial[0] = radial[1] = 0;
    addProductAt(radial, 0, gRe, gIm, strengths[from], strengths[from + 1]);
    if (strengthWidth > 2) {
      const alongRe = strengths[from + 2] * dx + strengths[from + 4] * dy;
      const alongIm = strengths[from + 3] * dx + strengths[from + 5] * dy;
      addProductAt(fields, to, -gRe, -gIm, alongRe, alongIm);
      addProductAt(radial, 0, bend[0] / r2, bend[1] / r2, alongRe, alongIm);
    }
    for (let at = 2; at < fieldWidth; at += 2) {
      addProductAt(fields, to + at, radial[0], radial[1], at === 2 ? dx : dy, 0);
      if (strengthWidth > 2)
        addProductAt(fields, to + at, -gRe, -gIm, strengths[from + at], strengths[from + at + 1]);
    }
  }
}

/** Adds the fields of the listed sources y ≠ x at each target x, for the kernel (i/4) H₀(k|x − y|). */
export function hankelPairs(args: HankelPairs): void {
  eachPair(args, addPair);
}
