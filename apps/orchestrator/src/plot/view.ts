// How points in one to three dimensions are laid on a picture.
import { AXES, rounded } from "../words.js";
import { Canvas, centralRange, type Frame, type Range } from "./canvas.js";

const LONGER_SIDE = 480;
/** No side is shorter than this fraction of the other. */
const THINNEST = 0.25;
/** The share of the points at each end of an axis that may be left out as outliers. */
const OUTLIERS = 0.02;

export interface ViewOptions {
  /** The room around the points, as a fraction of their extent. */
  readonly margin: number;
  /** Along each axis, what the view may not pass. */
  readonly limits?: readonly Range[];
}

/** All the values, but for those that lie far beyond the rest. */
function bulkOf(values: Float64Array): Range {
  const [[least, most], [low, high]] = [centralRange(values, 0), centralRange(values, OUTLIERS)];
  const reach = high > low ? (high - low) / 4 : Infinity;
  return [Math.max(least, low - reach), Math.min(most, high + reach)];
}

const lengthOf = ([low, high]: Range): number => high - low;
const middleOf = ([low, high]: Range): number => low / 2 + high / 2;

/** A round number within a hundredth of the range's length from its middle. */
function roundMiddleOf(range: Range): number {
  const step = 10 ** Math.floor(Math.log10(lengthOf(range) / 50));
  return step > 0 ? step * Math.round(middleOf(range) / step) : middleOf(range);
}

/** The axis to look along: z, unless the points are much thinner along another. */
function depthOf(ranges: readonly Range[]): number | undefined {
  if (ranges.length < 3) return undefined;
  const lengths = ranges.map(lengthOf);
  const thinnest = Math.min(...lengths);
  return thinnest < lengths[2] / 2 ? lengths.indexOf(thinnest) : 2;
}

/** A rectangle around a sample of points, with one scale along both its sides. In space it cuts through their middle. */
export class View {
  readonly across: number;
  /** None on a line. */
  readonly up: number | undefined;
  /** Only in space. */
  readonly depth: number | undefined;
  /** Where the rectangle lies along `depth`. */
  readonly cut: number;
  readonly frame: Frame;

  constructor(
    points: Float64Array,
    readonly dim: number,
    { margin, limits = [] }: ViewOptions,
  ) {
    const axes = [...Array(dim).keys()];
    const bulks = axes.map((axis) => bulkOf(points.filter((_, at) => at % dim === axis)));
    this.depth = depthOf(bulks);
    const shown = axes.filter((axis) => axis !== this.depth);
    [this.across, this.up] = shown;
    this.cut = this.depth === undefined ? 0 : roundMiddleOf(bulks[this.depth]);

    const extent = Math.max(...bulks.map(lengthOf)) || Math.max(1, ...bulks.flat().map(Math.abs));
    const [x, y] = shown.map((axis) => {
      const half = Math.max(lengthOf(bulks[axis]), THINNEST * extent) / 2 + margin * extent;
      const [middle, [least, most] = [-Infinity, Infinity]] = [middleOf(bulks[axis]), limits.at(axis)];
      const range: Range = [Math.max(middle - half, least), Math.min(middle + half, most)];
      return { title: AXES[axis], range };
    });
    const sides = dim === 1 ? [1, THINNEST] : [lengthOf(x.range), lengthOf(y.range)];
    const [width, height] = sides.map((side) => Math.ceil(LONGER_SIDE * (side / Math.max(...sides))));
    this.frame = { x, y: dim === 1 ? { range: [0, 1] } : y, width, height };
  }

  /** As in "z = 0.5". */
  describeCut(): string | undefined {
    return this.depth === undefined ? undefined : `${AXES[this.depth]} = ${rounded(this.cut, 12)}`;
  }

  /** A canvas of the frame's shape, with `density` pixels to a unit. */
  canvas(density: number): Canvas {
    return new Canvas(Math.ceil(density * this.frame.width), Math.ceil(density * this.frame.height));
  }

  /** The column of a canvas at a coordinate along `across`. */
  columnAt(x: number, { width }: Canvas): number {
    const { range } = this.frame.x;
    return (width * (x - range[0])) / lengthOf(range);
  }

  rowAt(y: number, { height }: Canvas): number {
    const { range } = this.frame.y;
    return (height * (range[1] - y)) / lengthOf(range);
  }

  /** The points at the centres of a canvas's pixels, row by row. */
  pointsOf({ width, height }: Canvas): Float64Array {
    const { dim, across, up, frame } = this;
    const points = new Float64Array(width * height * dim).fill(this.cut);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const [column, row] = [(pixel % width) + 0.5, Math.floor(pixel / width) + 0.5];
      points[pixel * dim + across] = frame.x.range[0] + (column / width) * lengthOf(frame.x.range);
      if (up !== undefined)
        points[pixel * dim + up] = frame.y.range[1] - (row / height) * lengthOf(frame.y.range);
    }
    return points;
  }
}
