// A line or a plane of a larger array, and its reduction to as many values as a picture can show.

/** Entry (i, j) is `values[offset + i * rowStep + j * columnStep]`. */
export interface Sheet {
  readonly values: Float64Array;
  readonly offset: number;
  readonly rows: number;
  readonly columns: number;
  readonly rowStep: number;
  readonly columnStep: number;
}

/**
 * The sheet of an array in row-major order whose columns run along the axis `across`, and its rows along `down`. With
 * no `down` it has one row. `at` has its index along each other axis, by default 0.
 */
export function sheetOf(
  values: Float64Array,
  shape: readonly number[],
  { across, down, at = [] }: { across: number; down?: number; at?: readonly number[] },
): Sheet {
  const steps = shape.map((_, axis) => shape.slice(axis + 1).reduce((product, n) => product * n, 1));
  const offset = at.reduce((sum, index, axis) => sum + index * steps[axis], 0);
  const [rows, rowStep] = down === undefined ? [1, 0] : [shape[down], steps[down]];
  return { values, offset, rows, rowStep, columns: shape[across], columnStep: steps[across] };
}

export const lineOf = (values: Float64Array): Sheet => sheetOf(values, [values.length], { across: 0 });

/** Of each block of a sheet, row by row. */
export interface Blocks {
  readonly least: Float64Array;
  readonly most: Float64Array;
  readonly mean: Float64Array;
}

/** Part k of `parts` of a length. Where the parts outnumber the entries, they repeat them. */
function partOf(length: number, k: number, parts: number): [number, number] {
  const begin = Math.floor((k * length) / parts);
  return [begin, Math.max(Math.floor(((k + 1) * length) / parts), begin + 1)];
}

/** Cuts a sheet into `width` by `height` blocks, in one pass. */
export function reduceSheet(sheet: Sheet, width: number, height = 1): Blocks {
  const { values, offset, rows, columns, rowStep, columnStep } = sheet;
  const [least, most, mean] = [Infinity, -Infinity, 0].map((x) => new Float64Array(width * height).fill(x));
  for (let block = 0; block < mean.length; block++) {
    const [top, bottom] = partOf(rows, Math.floor(block / width), height);
    const [left, right] = partOf(columns, block % width, width);
    const weight = 1 / ((bottom - top) * (right - left));
    for (let i = top; i < bottom; i++) {
      for (let j = left; j < right; j++) {
        const value = values[offset + i * rowStep + j * columnStep];
        least[block] = Math.min(least[block], value);
        most[block] = Math.max(most[block], value);
        mean[block] += weight * value;
      }
    }
  }
  return { least, most, mean };
}

/** About one to each unit of a chart's width. */
const CURVE_BLOCKS = 600;

/**
 * The corners of a curve through a line of values, with `xOf` an index. A long line keeps the extremes of each block,
 * so that no spike is lost.
 */
export function curveOf(line: Sheet, xOf = (index: number): number => index): { x: number; y: number }[] {
  const isLong = line.columns > 2 * CURVE_BLOCKS;
  const count = isLong ? CURVE_BLOCKS : line.columns;
  const { least, most } = reduceSheet(line, count);
  return [...least].flatMap((y, block) => {
    const [begin, end] = partOf(line.columns, block, count);
    const first = { x: xOf(begin), y };
    return isLong ? [first, { x: xOf(end - 1), y: most[block] }] : [first];
  });
}
