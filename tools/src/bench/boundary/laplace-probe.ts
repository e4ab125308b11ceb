/** One Dirichlet problem with a known solution, which runs inside a child process. */
import { parametricCurve, planLaplace, type Curve } from "@farfield/boundary";
import { timed } from "../harness/statistics.js";

export interface BoundaryRequest {
  readonly nodes: number;
  readonly method: "gmres" | "direct";
  readonly eps: number;
}

export interface BoundaryRun {
  readonly unknowns: number;
  /** Discretizing, correcting, planning the sums and, for the direct method, factoring. */
  readonly setUpSeconds: number;
  /** For the direct method, the median of three right-hand sides. */
  readonly solveSeconds: number;
  readonly iterations: number;
  readonly factorBytes: number;
  /** The largest, from deep inside to 1e-10 from the boundary. */
  readonly error: number;
}

function starWithHoles(): Curve[] {
  const polar = (x: number, y: number, radius: (t: number) => number): Curve =>
    parametricCurve((t) => [x + radius(t) * Math.cos(t), y + radius(t) * Math.sin(t)]);
  return [
    polar(0, 0, (t) => 1 + 0.3 * Math.cos(5 * t)),
    polar(0.3, 0.1, () => 0.15),
    polar(-0.3, -0.1, () => 0.2),
  ];
}

/** The potential of two lines of charge in one hole and outside. */
function exact(x: number, y: number): number {
  return (Math.log((x - 0.3) ** 2 + (y - 0.12) ** 2) - Math.log((x - 2) ** 2 + (y - 1) ** 2)) / 2;
}

export function runBoundary(request: BoundaryRequest): BoundaryRun {
  const setUp = timed(() =>
    planLaplace({ ...request, curves: starWithHoles(), side: "interior", boundary: "dirichlet" }),
  );
  const { nodes, factor } = setUp.result;
  const solves = Array.from({ length: factor ? 3 : 1 }, () =>
    timed(() => setUp.result.solve({ dirichlet: exact })),
  );
  const { seconds, result: solution } = solves.sort((a, b) => a.seconds - b.seconds)[solves.length >> 1];

  const unknowns = nodes.weights.length;
  const targets = Array.from({ length: 100 }, (_, k) => {
    const [i, depth] = [Math.floor((k * unknowns) / 100), 10 ** -(1 + (k % 10))];
    return [0, 1].map((axis) => nodes.points[2 * i + axis] - depth * nodes.normals[2 * i + axis]);
  });
  const errors = solution
    .evaluate(targets.flat())
    .map((value, k) => Math.abs(value - exact(targets[k][0], targets[k][1])));
  return {
    unknowns,
    setUpSeconds: setUp.seconds,
    solveSeconds: seconds,
    iterations: solution.iterations,
    factorBytes: factor?.factorBytes ?? 0,
    error: Math.max(...errors),
  };
}
