import { withInput, type Input } from "../io/input.js";
import { NPY_MAGIC, startsWith } from "../io/magic.js";
import { checkCount, limits } from "../limits.js";
import { counted, invalidFile } from "../messages.js";
import { openArray } from "../npy/array.js";
import { readRealArray } from "../npy/numbers.js";
import { decodeText } from "../text/decode.js";
import { elementsOf, fromLednicer } from "./airfoil.js";
import { distanceBetween, runsOf, type Row } from "./rows.js";
import { readPointTable } from "./point-table.js";

export interface CurveFile {
  /** The points of each closed curve, x0 y0 x1 y1 … The last repeats the first if it does so in the file. */
  readonly curves: readonly Float64Array[];
  /** What the user might not expect of how the file was read. */
  readonly notes: readonly string[];
}

async function readRows(input: Input): Promise<{ rows: Row[]; notes: string[] }> {
  const { path, head } = input;
  if (!startsWith(head, NPY_MAGIC)) return readPointTable(await decodeText(path, input));
  const array = await openArray(input, ({ shape }) => {
    if (shape.length !== 2 || shape[1] !== 2)
      throw invalidFile(path, `has the shape ${shape.join(" × ")}; expected N × 2`);
    checkCount(path, shape[0], "points", limits.polygonPoints);
  });
  const { shape, values } = readRealArray(array);
  return {
    rows: Array.from({ length: shape[0] }, (_, i) => ({ x: values[2 * i], y: values[2 * i + 1] })),
    notes: [],
  };
}

/** Whether the step from the last point back to the first is like the others. */
function comesRound(run: readonly Row[]): boolean {
  const longest = run.slice(1).reduce((most, row, i) => Math.max(most, distanceBetween(row, run[i])), 0);
  return run.length >= 3 && distanceBetween(run[0], run[run.length - 1]) <= 2 * longest;
}

/** Empty lines part curves only if every block is one. Otherwise they are stray. */
function splitAtGaps(rows: readonly Row[]): Row[][] {
  const blocks = runsOf(rows, ({ afterGap = false }) => afterGap);
  return blocks.every(comesRound) ? blocks : [[...rows]];
}

/** A curve ends where it is back at its first point, once it has left it. */
function splitAtReturns(rows: readonly Row[]): Row[][] {
  return runsOf(rows, (row, run) => {
    const isBack = run.length > 3 && distanceBetween(run[0], run[run.length - 1]) === 0;
    return isBack && distanceBetween(run[0], row) > 0;
  });
}

function splitCurves(path: string, rows: readonly Row[]): Row[][] {
  if (rows[0].label !== undefined) return runsOf(rows, ({ label }, run) => label !== run[0].label);
  const airfoil = fromLednicer(path, rows);
  return airfoil ? [airfoil] : (elementsOf(rows) ?? splitAtGaps(rows).flatMap(splitAtReturns));
}

/** Reads closed curves from a table of x and y, an airfoil file of Selig, Lednicer or MSES, or an N × 2 `.npy` file. */
export async function readCurves(path: string): Promise<CurveFile> {
  const { rows, notes } = await withInput(path, readRows);
  const runs = rows.length > 0 ? splitCurves(path, rows) : [];
  const short = runs.findIndex((run) => run.length < 3);
  if (runs.length === 0 || short >= 0) {
    const which = runs.length > 1 ? `curve ${short + 1} of ${runs.length} has` : "has";
    throw invalidFile(path, `${which} ${counted(runs[short]?.length ?? 0, "point")}; expected at least 3`);
  }
  if (runs.length > 1) notes.push(`${path}: read as ${runs.length} curves`);
  return { curves: runs.map((run) => Float64Array.from(run.flatMap(({ x, y }) => [x, y]))), notes };
}
