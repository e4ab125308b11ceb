import { seededRandom } from "@farfield/core/internal";
import { block, imaginaryAt, realAt, setEntry, zeros } from "../../dist/internal.js";

export const random = seededRandom(5);
export const below = (limit) => Math.floor(random() * limit);
export const forms = ["plain", "transpose", "conjugate", "adjoint"];

export const at = (a, i, j, form = "plain") => [realAt(a, i, j, form), imaginaryAt(a, i, j, form)];
export const randomEntry = () => [2 * random() - 1, 2 * random() - 1];

/** A view into a larger array, with `entry(i, j)` as [re, im]. */
export function tabulate(rows, columns, complex, entry = randomEntry) {
  const a = block(zeros(rows + 3, columns + 1, complex), 1, 1, rows, columns);
  for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) setEntry(a, i, j, ...entry(i, j));
  return a;
}

export function formed(a, form = "plain") {
  const [rows, columns] = ["transpose", "adjoint"].includes(form) ? [a.columns, a.rows] : [a.rows, a.columns];
  return tabulate(rows, columns, a.complex, (i, j) => at(a, i, j, form));
}

/** The product of some matrices, by its definition. */
export function times(a, b, ...others) {
  const c = tabulate(a.rows, b.columns, a.complex, (i, j) => {
    let re = 0;
    let im = 0;
    for (let p = 0; p < a.columns; p++) {
      re += realAt(a, i, p) * realAt(b, p, j) - imaginaryAt(a, i, p) * imaginaryAt(b, p, j);
      im += realAt(a, i, p) * imaginaryAt(b, p, j) + imaginaryAt(a, i, p) * realAt(b, p, j);
    }
    return [re, im];
  });
  return others.length > 0 ? times(c, ...others) : c;
}

/** The largest difference between two matrices' entries. It is NaN if any entry is. */
export function distance(a, b) {
  let most = a.rows === b.rows && a.columns === b.columns ? 0 : NaN;
  for (let j = 0; j < a.columns; j++) {
    for (let i = 0; i < a.rows; i++) {
      const [re, im] = [realAt(a, i, j) - realAt(b, i, j), imaginaryAt(a, i, j) - imaginaryAt(b, i, j)];
      most = Math.max(most, Math.abs(re), Math.abs(im));
    }
  }
  return most;
}

export const largest = (a) => distance(a, zeros(a.rows, a.columns, a.complex));
export const masked = (a, keeps, other = 0) =>
  tabulate(a.rows, a.columns, a.complex, (i, j) => (keeps(i, j) ? at(a, i, j) : [other, other]));
export const scaled = (a, scale) =>
  tabulate(a.rows, a.columns, a.complex, (i, j) => at(a, i, j).map((x) => x * scale));
export const permuted = (a, rows, columns) =>
  tabulate(a.rows, a.columns, a.complex, (i, j) => at(a, rows[i] ?? i, columns[j] ?? j));

/** The whole matrix of a lower triangle, where `mirror` is "transpose" or "adjoint". */
export function mirrored(a, mirror) {
  return tabulate(a.rows, a.rows, a.complex, (i, j) => {
    if (i === j && mirror === "adjoint") return [realAt(a, i, i), 0];
    return at(a, i, j, i < j ? mirror : "plain");
  });
}
