import {
  polygon,
  scatterByCurvesJob,
  smoothCurve,
  type Curve,
  type CurveScattering,
} from "@farfield/boundary";
import { surveyTable, type TableSurvey } from "@farfield/boundary/internal";
import { readCurves } from "@farfield/formats/curves";
import type { VtkData } from "@farfield/formats/meshes";
import { counted, rounded } from "../../words.js";
import { blamingFile, usageError } from "../shared/errors.js";
import { warn } from "../shared/report.js";
import { complexAttributes, type Obstacle } from "./obstacle.js";
import type { ScatterFlags } from "./program.js";

/** With fewer of its longest steps to a wavelength, the wave sees what was guessed between a curve's points. */
const FEWEST_PER_WAVELENGTH = 4;
/** A polygon that turns by less than this at most of its corners stands for a smooth curve. */
const GENTLE_TURN = Math.PI / 5;
/** Even a smooth curve keeps a corner this sharp, such as a trailing edge: a spline would loop round it. */
const SHARP_TURN = (3 * Math.PI) / 4;
/** About the nodes that a wavelength takes, and a polygon's corner. */
const NODES = { wavelength: 20, corner: 300 };

function checkFlags(path: string, { boundary, refine }: ScatterFlags): "soft" | "hard" {
  const refuse = (flag: string, advice: string): Error =>
    usageError(`${flag} is only for meshes, and ${path} holds curves. ${advice}`);
  if (refine) throw refuse("--refine", "They are refined until --eps is met");
  if (boundary !== "conductor") return boundary;
  throw refuse(
    "--boundary conductor",
    "A conducting cylinder is soft for E along its axis, and hard for H along it",
  );
}

function smoothThrough(points: Float64Array, { turns }: TableSurvey): Curve {
  const corners = turns.flatMap((turn, i) => (turn > SHARP_TURN ? [i] : []));
  for (const i of corners)
    warn(`the smooth curve keeps a sharp corner at (${points[2 * i]}, ${points[2 * i + 1]})`);
  return smoothCurve(points, { corners });
}

/** A true polygon is exact at any wavelength, and so are even samples of a smooth curve. */
function isGuessed(curve: Curve, { turns }: TableSurvey, smooth: boolean): boolean {
  return smooth
    ? !curve.seamless
    : 2 * turns.filter((turn) => turn > 1e-8 && turn < GENTLE_TURN).length > turns.length;
}

function warnIfCoarse(perWavelength: number, smooth: boolean): void {
  if (perWavelength >= FEWEST_PER_WAVELENGTH) return;
  const longest = rounded(1 / perWavelength, 2);
  warn(
    `the curve is too coarse for the wavelength: its points are up to ${longest} wavelengths apart, so the result ` +
      `depends on the ${smooth ? "spline" : "straight sides"} between them. Check the units of --wavenumber, or give ` +
      `more points${smooth ? "" : " or --smooth"}`,
  );
}

function surfaceDataOf(name: string, { nodes: { points, starts }, surfaceValues }: CurveScattering): VtkData {
  const polylines = Array.from(starts.subarray(1), (end, curve) => {
    const count = end - starts[curve];
    return Int32Array.from({ length: count + 1 }, (_, k) => starts[curve] + (k % count));
  });
  return {
    vertices: points,
    dim: 2,
    polylines,
    pointData: complexAttributes(name, surfaceValues, points.length / 2),
  };
}

export async function loadCurveObstacle(
  path: string,
  flags: ScatterFlags,
): Promise<Obstacle<CurveScattering>> {
  const { partitions, wavenumber, smooth = false } = flags;
  const boundary = checkFlags(path, flags);
  const { curves: tables, notes } = await readCurves(path);
  notes.forEach(warn);
  const surveys = await blamingFile(path, () => tables.map(surveyTable));
  const curves = await blamingFile(path, () =>
    tables.map((points, k) => (smooth ? smoothThrough(points, surveys[k]) : polygon(points))),
  );

  const wavelength = (2 * Math.PI) / wavenumber;
  const guessed = surveys.filter((survey, k) => isGuessed(curves[k], survey, smooth));
  warnIfCoarse(
    wavelength / guessed.reduce((most, { longestStep }) => Math.max(most, longestStep), 0),
    smooth,
  );

  const count = tables.reduce((total, points) => total + points.length / 2, 0);
  const wavelengths = surveys.reduce((total, { length }) => total + length, 0) / wavelength;
  const [x, y] = tables[0];
  const reach = tables.reduce(
    (most, points, k) => Math.max(most, Math.hypot(points[0] - x, points[1] - y) + surveys[k].length / 2),
    0,
  );
  const shapes = counted(curves.length, smooth ? "smooth curve" : "polygon");
  return {
    dim: 2,
    description: `${shapes} through ${counted(count, "point")}, ${rounded(wavelengths, 3)} wavelengths around`,
    facts: { curves: curves.length, wavelengths },
    radius: reach / 2,
    work: NODES.wavelength * wavelengths + (smooth ? 0 : NODES.corner * count),
    solveJob: (wave) => scatterByCurvesJob({ ...wave, curves, boundary, partitions }),
    surfaceData: (solved) => surfaceDataOf(boundary === "soft" ? "normal_derivative" : "total_field", solved),
  };
}
