// What `sum --plot` keeps of a run, and draws.
import type { PartitionMap } from "@farfield/fmm/internal";
import { Canvas, type Range } from "../../plot/canvas.js";
import { partitionsChart } from "../../plot/partitions.js";
import { potentialChart, sliceChart, type Field } from "../../plot/potential.js";
import type { Chart } from "../../plot/render.js";
import { View } from "../../plot/view.js";
import { counted } from "../../words.js";
import type { Engine } from "../engine/engine.js";
import { warn } from "../shared/report.js";
import type { FullBoundary } from "./boundary.js";
import { sumAt, type Problem } from "./problem.js";
import type { SumFlags } from "./program.js";
import { RowSample } from "./row-sample.js";

/** More dots would only hide each other. */
const MOST_POINTS = 40_000;
/** Enough to frame a slice. */
const FRAMING_POINTS = 2000;
/** Colours show no smaller error. */
const SLICE_EPS = 1e-4;
const POINTS_ON_A_LINE = 1000;

/** The one number that stands for the potential in each of some rows of results. */
function shownOf({ widths }: Problem, rows: Float64Array, rowWidth: number): Omit<Field, "points"> {
  const [width] = widths.fields;
  const each = (valueOf: (potential: Float64Array) => number): Float64Array =>
    Float64Array.from({ length: rows.length / rowWidth }, (_, i) =>
      valueOf(rows.subarray(i * rowWidth, i * rowWidth + width)),
    );
  const isVector = width > (widths.isComplex ? 2 : 1);
  if (isVector) return { name: "|u|", values: each((potential) => Math.hypot(...potential)) };
  return { name: widths.isComplex ? "Re u" : "u", values: each((potential) => potential[0]) };
}

/** Where a target may lie along each axis. A cell with walls is rectangular. */
function wallsOf({ cell, sides, origin }: FullBoundary): Range[] {
  const dim = sides.length;
  return sides.map((kinds, axis) => {
    const length = cell.length === dim ? cell[axis] : cell[axis * (dim + 1)];
    const [low, high] = kinds.map((kind) => kind === "dirichlet" || kind === "neumann");
    return [low ? origin[axis] : -Infinity, high ? origin[axis] + length : Infinity];
  });
}

/** A second sum, at a grid of targets through the particles. */
async function drawSlice(problem: Problem, run: Engine["run"]): Promise<Chart> {
  const { dim, sources, boundary, widths } = problem;
  const framing = new RowSample(sources.count, FRAMING_POINTS, 0).pickFrom(sources, dim);
  const margin = boundary ? 0.03 : 0.2;
  const view = new View(framing, dim, { margin, limits: boundary && wallsOf(boundary) });
  const canvas = dim === 1 ? new Canvas(POINTS_ON_A_LINE, 1) : view.canvas(0.5);
  const points = view.pointsOf(canvas);
  const [width] = widths.fields;
  const eps = Math.max(problem.eps, SLICE_EPS);
  const rows = await sumAt(run, { ...problem, eps, derivatives: 0 }, points, width);
  return sliceChart({ points, ...shownOf(problem, rows, width) }, view, canvas);
}

export class SumPicture {
  /** The sum's results go to it. */
  readonly sample: RowSample;
  #map: PartitionMap | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly picture: SumFlags["picture"],
  ) {
    this.sample = new RowSample((problem.targets ?? problem.sources).count, MOST_POINTS, problem.fieldWidth);
  }

  readonly onPartition = (map: PartitionMap): void => {
    this.#map = map;
  };

  /** After the sum. */
  async draw(run: Engine["run"]): Promise<Chart> {
    if (this.picture === "slice") return drawSlice(this.problem, run);
    if (this.picture === "partitions") {
      if (this.#map) return partitionsChart(this.#map);
      warn("a sum this small is direct and has no tree, so the picture shows the potential");
    }
    const { problem, sample } = this;
    const { dim, sources, targets = sources, fieldWidth } = problem;
    const all = counted(targets.count, problem.targets ? "target" : "particle");
    const field = { points: sample.pickFrom(targets, dim), ...shownOf(problem, sample.rows, fieldWidth) };
    const share = sample.size < targets.count ? `${sample.size.toLocaleString("en")} of the ` : "";
    return potentialChart(field, dim, share + all);
  }
}
