// The potential flow past an airfoil, and its lift.
//
//   node examples/airfoil.js [PROFILE.dat] [--angle DEGREES] [--plot FILE.svg]
//
// Two Neumann problems give the potentials X and Y of unit streams along x and y. Together they are the conformal map
// onto the outside of a circle of some radius R: X + iY = center + ζ + R²/conj(ζ). So the profile goes to a circle of
// radius 2R, the trailing edge to a point on it, and the flow is the one past a cylinder that stagnates there.
import { parseArgs } from "node:util";
import { readCurves } from "farfield";
import { parametricCurve, smoothCurve, solveLaplace } from "farfield/boundary";
import { plot } from "./plot.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { angle: { type: "string", default: "5" }, plot: { type: "string", default: "airfoil.svg" } },
});
const alpha = (Number(values.angle) * Math.PI) / 180;
if (!Number.isFinite(alpha)) throw new Error(`--angle is ${values.angle}; expected a number of degrees`);

/** The image under z + 1/z of a circle through 1, which has a cusp there and a lift that is known. */
function joukowski(centerX = -0.1, centerY = 0.08) {
  const [radius, camber] = [Math.hypot(1 - centerX, centerY), Math.atan2(centerY, 1 - centerX)];
  const curve = parametricCurve((t) => {
    const [x, y] = [centerX + radius * Math.cos(t - camber), centerY + radius * Math.sin(t - camber)];
    return [x + x / (x * x + y * y), y - y / (x * x + y * y)];
  });
  const exactLift = 4 * Math.PI * radius * Math.sin(alpha + camber);
  return { name: "A Joukowski profile", curve, edge: [2, 0], eps: 1e-9, exactLift };
}

/**
 * A spline with a corner at the rearmost point, or with two if the trailing edge is blunt.
 * @param {string} path
 */
async function profileIn(path) {
  const { curves } = await readCurves(path);
  if (curves.length > 1) throw new Error(`${path} has ${curves.length} curves; expected one profile`);
  const points = Array.from({ length: curves[0].length / 2 }, (_, i) => curves[0].subarray(2 * i, 2 * i + 2));
  const rear = points.reduce((best, [x], i) => (x > points[best][0] ? i : best), 0);
  const [x, y] = points[rear];
  const other = [rear + points.length - 1, rear + 1]
    .map((i) => i % points.length)
    .find((i) => Math.abs(points[i][0] - x) < 0.2 * Math.abs(points[i][1] - y));
  const corners = [rear, other ?? rear];
  const edge = [0, 1].map((axis) => (points[corners[0]][axis] + points[corners[1]][axis]) / 2);
  return { name: path, curve: smoothCurve(points, { corners }), edge, eps: 1e-5, exactLift: undefined };
}

const { name, curve, edge, eps, exactLift } = positionals[0] ? await profileIn(positionals[0]) : joukowski();
const streams = [0, 1].map((axis) =>
  solveLaplace({ curves: [curve], side: "exterior", neumann: (_x, _y, ...normal) => -normal[axis], eps }),
);

/**
 * [X, Y] at each point. Inside the profile they are NaN.
 * @param {number[][]} points
 */
function potentialsAt(points) {
  const [alongX, alongY] = streams.map((stream) => stream.evaluate(points.flat()));
  return points.map(([x, y], i) => [x + alongX[i], y + alongY[i]]);
}

/** @param {number[][]} points */
function centerThrough([[ax, ay], [bx, by], [cx, cy]]) {
  const [ux, uy, vx, vy] = [bx - ax, by - ay, cx - ax, cy - ay];
  const [uu, vv, cross] = [ux * ux + uy * uy, vx * vx + vy * vy, 2 * (ux * vy - uy * vx)];
  return [ax + (vy * uu - uy * vv) / cross, ay + (ux * vv - vx * uu) / cross];
}

const { points: flat, weights } = streams[0].nodes;
const outline = Array.from(weights, (_, i) => [flat[2 * i], flat[2 * i + 1]]);
/** @param {(point: number[]) => number} measure */
const least = (measure) => outline.reduce((best, point) => (measure(point) < measure(best) ? point : best));
const nose = least(([x, y]) => -Math.hypot(x - edge[0], y - edge[1]));
const chord = Math.hypot(nose[0] - edge[0], nose[1] - edge[1]);
const middle = least(([x]) => Math.abs(x - (nose[0] + edge[0]) / 2));
const images = potentialsAt([edge, nose, middle]);
const center = centerThrough(images);
/** @param {number[]} image */
const polar = ([X, Y]) => [
  Math.hypot(X - center[0], Y - center[1]),
  Math.atan2(Y - center[1], X - center[0]),
];
const [diameter, edgeAngle] = polar(images[0]);
const radius = diameter / 2;

// Kutta's condition fixes the circulation, which at unit speed and density is the lift.
const lift = 4 * Math.PI * radius * Math.sin(alpha - edgeAngle);
console.log(`${name} at ${values.angle}°, on nodes:`, weights.length);
console.log("Lift coefficient:", ((2 * lift) / chord).toFixed(7));
if (exactLift !== undefined) console.log("Exact coefficient:", ((2 * exactLift) / chord).toFixed(7));

/**
 * 1 − speed² on the profile. The speed is the cylinder's, times how fast the angle on it grows along the profile.
 * @param {number[][]} points
 */
function pressures(points) {
  const [alongX, alongY] = streams.map((stream) => stream.gradient(points.flat()));
  return potentialsAt(points).map((image, i) => {
    const stretch = Math.hypot(1 + alongX[2 * i], alongX[2 * i + 1], alongY[2 * i], 1 + alongY[2 * i + 1]);
    const speed = stretch * (Math.sin(polar(image)[1] - alpha) - Math.sin(edgeAngle - alpha));
    return { x: points[i][0], pressure: 1 - speed ** 2, order: i };
  });
}

/** @param {number[]} image */
function streamFunction(image) {
  const [reach, angle] = polar(image);
  const rho = reach / 2 + Math.sqrt(Math.max(reach ** 2 / 4 - radius ** 2, 0));
  return (
    (rho - radius ** 2 / rho) * Math.sin(angle - alpha) + (lift / (2 * Math.PI)) * Math.log(rho / radius)
  );
}

/**
 * Where the stream function takes each of its levels, on the upright lines of a grid. It is 0 on the profile.
 * @param {number[]} across
 * @param {number[]} upright
 */
function streamlines([left, right], [bottom, top], columns = 120, rows = 60) {
  const xs = Array.from({ length: columns + 1 }, (_, i) => left + ((right - left) * i) / columns);
  const ys = Array.from({ length: rows + 1 }, (_, j) => bottom + ((top - bottom) * j) / rows);
  const psi = potentialsAt(xs.flatMap((x) => ys.map((y) => [x, y]))).map(
    (image) => streamFunction(image) || 0,
  );
  const levels = Array.from({ length: 40 }, (_, k) => ((k - 19.5) * chord) / 20);
  return xs.flatMap((x, i) => {
    const column = psi.slice(i * ys.length, (i + 1) * ys.length);
    return levels.map((level) => {
      const j = column.findIndex((value, k) => value <= level && level < column[k + 1]);
      const y = j < 0 ? null : ys[j] + ((ys[1] - ys[0]) * (level - column[j])) / (column[j + 1] - column[j]);
      return { x, y, level };
    });
  });
}

const across = [nose[0] - 0.3 * chord, edge[0] + 0.3 * chord];
const upright = [edge[1] - 0.35 * chord, edge[1] + 0.45 * chord];
/**
 * @param {string} field
 * @param {string} title
 * @param {object} scale
 */
const axis = (field, title, scale) => ({ field, title, type: "quantitative", scale, axis: { grid: false } });
const x = axis("x", "x", { domain: across, nice: false });
const y = axis("y", "y", { domain: upright, nice: false });
const clearOfEdge = outline.filter(([px, py]) => Math.hypot(px - edge[0], py - edge[1]) > chord / 200);
await plot(values.plot, {
  title: `${name} at ${values.angle}°: lift coefficient ${((2 * lift) / chord).toFixed(4)}`,
  vconcat: [
    {
      width: 640,
      height: 320,
      layer: [
        {
          data: { values: streamlines(across, upright) },
          mark: { type: "line", strokeWidth: 1 },
          encoding: { x, y, detail: { field: "level" } },
        },
        {
          data: { values: outline.map(([x, y], order) => ({ x, y, order })) },
          mark: { type: "line", color: "#333", fill: "#bbb", strokeWidth: 1 },
          encoding: { x, y, order: { field: "order" } },
        },
      ],
    },
    {
      width: 640,
      height: 200,
      data: { values: pressures(clearOfEdge) },
      mark: "line",
      encoding: {
        x,
        y: axis("pressure", "pressure coefficient", { reverse: true }),
        order: { field: "order" },
      },
    },
  ],
});
