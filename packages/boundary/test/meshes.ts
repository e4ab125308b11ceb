// Small meshes with known answers.
import type { MeshInput } from "../src/mesh/mesh.js";

/** A box of 12 outward triangles. Bit k of a vertex's index says whether it is high along axis k. */
export function box(low = [0, 0, 0], high = [1, 1, 1]) {
  const vertices = [...Array(8).keys()].flatMap((v) => [0, 1, 2].map((k) => ((v >> k) & 1 ? high : low)[k]));
  const quads = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ];
  return { vertices, triangles: quads.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]) };
}

/** The image of a grid of rows × columns cells on the unit square. */
export function patch(rows: number, columns: number, place: (u: number, v: number) => number[]) {
  const vertices: number[] = [];
  const triangles: number[] = [];
  for (let i = 0; i <= rows; i++) {
    for (let j = 0; j <= columns; j++) {
      const [here, next] = [i * (columns + 1) + j, (i + 1) * (columns + 1) + j];
      vertices.push(...place(i / rows, j / columns));
      if (i < rows && j < columns) triangles.push(here, next, next + 1, here, next + 1, here + 1);
    }
  }
  return { vertices, triangles };
}

/** Every triangle with vertices of its own, as an STL file has them. */
export function soup({ vertices, triangles }: MeshInput) {
  const corners = Array.from(triangles);
  return {
    vertices: corners.flatMap((v) => [vertices[3 * v], vertices[3 * v + 1], vertices[3 * v + 2]]),
    triangles: [...corners.keys()],
  };
}
