// A view of a mesh through a depth buffer. Painting far triangles first would fail for the long ones of CAD meshes.
import type { TriangleMesh } from "@farfield/boundary";

type Point = readonly [number, number, number];

/** The directions to the right, downward and toward the viewer, who looks from above with z up. */
const VIEW: readonly Point[] = [
  [0.866, 0.5, 0],
  [0.25, -0.433, -0.866],
  [0.433, -0.75, 0.5],
];

export interface Raster {
  readonly width: number;
  readonly height: number;
  /** The triangle that is seen at each pixel, row by row, or -1. */
  readonly seen: Int32Array;
}

/** The vertices in pixels, from 0 up to at most `size`, with their nearness. */
function project(vertices: Float64Array, size: number): Float64Array[] {
  const axes = VIEW.map(([x, y, z]) => {
    const along = new Float64Array(vertices.length / 3).map(
      (_, v) => x * vertices[3 * v] + y * vertices[3 * v + 1] + z * vertices[3 * v + 2],
    );
    const least = along.reduce((a, b) => Math.min(a, b));
    return along.map((value) => value - least);
  });
  const scale = size / Math.max(largest(axes[0]), largest(axes[1]));
  return axes.map((axis) => axis.map((value) => scale * value));
}

function largest(values: Float64Array): number {
  return values.reduce((a, b) => Math.max(a, b));
}

export function rasterOf({ vertices, triangles }: TriangleMesh, size: number): Raster {
  const [xs, ys, zs] = project(vertices, size);
  const [width, height] = [Math.floor(largest(xs)) + 1, Math.floor(largest(ys)) + 1];
  const seen = new Int32Array(width * height).fill(-1);
  const nearest = new Float64Array(width * height).fill(-Infinity);
  for (let t = 0; 3 * t < triangles.length; t++) {
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    const turn = (p: number, q: number, x: number, y: number): number =>
      (xs[p] - x) * (ys[q] - y) - (ys[p] - y) * (xs[q] - x);
    const whole = turn(b, c, xs[a], ys[a]);
    for (let y = Math.ceil(Math.min(ys[a], ys[b], ys[c])); y <= Math.max(ys[a], ys[b], ys[c]); y++) {
      for (let x = Math.ceil(Math.min(xs[a], xs[b], xs[c])); x <= Math.max(xs[a], xs[b], xs[c]); x++) {
        const [u, v, w] = [turn(b, c, x, y) / whole, turn(c, a, x, y) / whole, turn(a, b, x, y) / whole];
        const nearness = u * zs[a] + v * zs[b] + w * zs[c];
        if (!(Math.min(u, v, w) >= 0 && nearness > nearest[y * width + x])) continue;
        nearest[y * width + x] = nearness;
        seen[y * width + x] = t;
      }
    }
  }
  return { width, height, seen };
}
