/** Ho and Ying, "Hierarchical interpolative factorization for elliptic operators: differential equations" (2016). */
import { factorize, gridExample, type GridExample } from "@farfield/factorization";
import { iterateWith } from "../../bench/solvers/preconditioned.js";
import type { Comparison, Paper, Request } from "../figure.js";

/** A row of tables 5.1 to 5.12: its settings, then |s_L|, m_f in GB, e_a and n_i. */
type Row = [GridExample, side: number, eps: number, "faces" | "edges", number, number, number, number];

const examples: readonly GridExample[] = [
  "poisson2d",
  "contrast2d",
  "helmholtz2d",
  "poisson3d",
  "contrast3d",
  "helmholtz3d",
];

const rows: readonly Row[] = [
  ["poisson2d", 1023, 1e-9, "faces", 85, 0.82, 5.5e-9, 4],
  ["poisson2d", 2047, 1e-9, "faces", 93, 3.3, 1.4e-8, 4],
  ["contrast2d", 1023, 1e-9, "faces", 97, 0.83, 3.1e-9, 3],
  ["helmholtz2d", 1023, 1e-9, "faces", 180, 1.2, 3.8e-9, 2],
  ["poisson3d", 31, 1e-6, "faces", 1568, 0.12, 8.5e-7, 3],
  ["poisson3d", 31, 1e-6, "edges", 931, 0.1, 9.8e-7, 3],
  ["poisson3d", 63, 1e-6, "faces", 3607, 1.7, 3.9e-6, 3],
  ["poisson3d", 63, 1e-6, "edges", 2466, 1.3, 2.5e-6, 3],
  ["poisson3d", 127, 1e-3, "edges", 890, 9, 4.8e-3, 17],
  ["contrast3d", 31, 1e-6, "faces", 1441, 0.11, 5.1e-7, 6],
  ["contrast3d", 63, 1e-6, "faces", 3271, 1.5, 2.1e-6, 7],
  ["helmholtz3d", 31, 1e-6, "faces", 1702, 0.18, 8.2e-7, 3],
  ["helmholtz3d", 63, 1e-6, "faces", 4275, 2.5, 2.4e-6, 3],
];

export const gridSides = [...new Set(rows.map(([, side]) => String(side)))];
const SMALLEST_SIDES = [31, 1023];

function* compareRow([
  example,
  side,
  eps,
  groups,
  skeleton,
  gigabytes,
  error,
  count,
]: Row): Generator<Comparison> {
  const { matrix, coordinates, dim } = gridExample(example, side);
  const factor = factorize(matrix, { method: "hif", eps, coordinates, edges: groups === "edges" });
  const grid = dim === 2 ? `${side}²` : `${side}³, ${groups === "edges" ? "faces and edges" : "faces"}`;
  const title = `Example ${examples.indexOf(example) + 1}, ${grid}, eps ${eps.toExponential()}`;
  const atMost = (name: string, expected: number, measured: number, limit: number): Comparison => ({
    figure: `${title}: ${name}`,
    expected,
    measured,
    ok: measured <= limit,
  });
  yield atMost("top skeleton", skeleton, factor.details.topSkeleton as number, 1.25 * skeleton);
  yield atMost("GB of factors", gigabytes, factor.factorBytes / 1e9, gigabytes);
  yield atMost("apply error", error, factor.estimateErrors().apply, 3 * error);
  yield atMost(
    "iterations",
    count,
    iterateWith(factor).iterations,
    count + (example.startsWith("contrast") ? 3 : 1),
  );
}

function* compare({ sides = SMALLEST_SIDES }: Request = {}): Generator<Comparison> {
  for (const row of rows) if (sides.includes(row[1])) yield* compareRow(row);
}

export const hoYing2016: Paper = {
  name: "Ho and Ying 2016",
  notes: [
    "Ours may have 1.25 times the top skeleton, 3 times the apply error, one more iteration (three at high contrast), and no more bytes.",
    "The default is each example's smallest grid. `--sides 63 2047 127` runs the others, which take minutes and up to 10 GB.",
    "The random fields of Examples 2 and 5 are our own draws.",
  ],
  compare,
};
