/** Cheng, Greengard and Rokhlin, "A fast adaptive multipole algorithm in three dimensions" (1999). */
import { seededRandom, type Random } from "@farfield/core/internal";
import { errorFigure, type Comparison, type Paper } from "../figure.js";
import { comparePrintedRules } from "./cheng-greengard-rokhlin-1999-rules.js";
import { potentialError, type Sources } from "./potential-error.js";

/** The geometries of section 5. The sphere is uniform in both angles, so it is crowded at the poles. */
const shapes = {
  cube: (random: Random) => [random() - 0.5, random() - 0.5, random() - 0.5],
  sphere(random: Random): number[] {
    const theta = Math.PI * random();
    const phi = 2 * Math.PI * random();
    const radius = Math.sin(theta) / 2;
    return [radius * Math.cos(phi), radius * Math.sin(phi), Math.cos(theta) / 2];
  },
  cylinder(random: Random): number[] {
    const phi = 2 * Math.PI * random();
    return [0.05 * Math.cos(phi), 0.05 * Math.sin(phi), random() - 0.5];
  },
};

interface AccuracyTable {
  readonly name: string;
  readonly shape: keyof typeof shapes;
  readonly digits: 3 | 6 | 9 | 12;
  /** The printed errors, for each of the counts in turn. */
  readonly errors: readonly number[];
  readonly counts?: readonly number[];
  readonly hasDipoles?: boolean;
}

const usualCounts = [20_000, 50_000, 200_000, 500_000, 1_000_000];
const printedOrders = { 3: 10, 6: 19, 9: 29, 12: 40 };

const tables: readonly AccuracyTable[] = [
  { name: "I", shape: "cube", digits: 3, errors: [7.9e-4, 5.2e-4, 8.4e-4, 7.0e-4, 7.1e-4] },
  { name: "II", shape: "cube", digits: 6, errors: [5.1e-7, 2.8e-7, 4.9e-7, 4.4e-7, 4.4e-7] },
  { name: "III", shape: "cube", digits: 9, errors: [2.8e-10, 1.6e-10, 1.6e-10, 1.2e-10] },
  { name: "IV", shape: "sphere", digits: 3, errors: [4.2e-4, 3.6e-4, 8.0e-4, 6.4e-4, 5.5e-4] },
  { name: "V", shape: "sphere", digits: 6, errors: [2.4e-7, 2.7e-7, 2.3e-7, 4.3e-7, 2.9e-7] },
  { name: "VI", shape: "sphere", digits: 9, errors: [3.2e-11, 8.1e-11, 7.6e-11, 1.2e-10] },
  { name: "VII", shape: "cylinder", digits: 3, errors: [2.7e-4, 4.0e-4, 5.1e-4, 5.1e-4, 4.9e-4] },
  { name: "VIII", shape: "cylinder", digits: 6, errors: [2.5e-7, 2.9e-7, 5.6e-7, 7.0e-7, 6.4e-7] },
  { name: "IX", shape: "cylinder", digits: 9, errors: [2.8e-11, 5.1e-11, 8.2e-11, 9.4e-11] },
  { name: "XIII", shape: "sphere", digits: 12, errors: [8.5e-14, 9.4e-14], counts: [1e5, 2e5] },
  {
    name: "XIII",
    shape: "sphere",
    digits: 12,
    errors: [1.1e-14, 2.4e-14],
    counts: [1e5, 2e5],
    hasDipoles: true,
  },
];

function generate({ shape, hasDipoles }: AccuracyTable, count: number): Sources {
  const random = seededRandom(1);
  const sources = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) sources.set(shapes[shape](random), 3 * i);
  const strengths = (length: number): Float64Array => new Float64Array(length).map(() => random() - 0.5);
  return { sources, charges: strengths(count), dipoles: hasDipoles ? strengths(3 * count) : undefined };
}

function* compare(): Generator<Comparison> {
  yield* comparePrintedRules();
  for (const table of tables) {
    const { name, shape, digits, errors, counts = usualCounts, hasDipoles } = table;
    for (const [row, printed] of errors.entries()) {
      const { error, order } = potentialError(generate(table, counts[row]), Number(`1e-${digits}`));
      const setUp = `${shape}${hasDipoles ? " with dipoles" : ""}, ${digits} digits, N = ${counts[row]}`;
      yield errorFigure(
        `Table ${name}, ${setUp} (p = ${printedOrders[digits]}; ours ${order})`,
        printed,
        error,
      );
    }
  }
}

export const chengGreengardRokhlin1999: Paper = {
  name: "Cheng, Greengard and Rokhlin 1999",
  notes: [
    "We ask for each table's digits, and our own order, leaf size and plane-wave rule follow from them.",
    "The paper gives no strengths for its dipoles: each component of ours is uniform in (-0.5, 0.5).",
    "Tables X to XII are left out, since their surface is only pictured.",
    "The rules of Tables XIV to XVI meet eqs. 26 to 28 only to two digits, and only with an exact angular integral. The expected maxima are recomputed from those tables.",
  ],
  compare,
};
