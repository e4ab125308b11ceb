import { seededRandom } from "@farfield/core/internal";
import { sparseFromTriplets } from "@farfield/linalg";

/** A matrix with `change(i, j, value)` for each entry: a number, or [re, im] if `complex`. */
export function mapEntries(matrix, change, { complex = false, rename = (i) => i } = {}) {
  const [rowIndices, columnIndices, values] = [[], [], []];
  for (let j = 0; j < matrix.columns; j++) {
    for (let p = matrix.columnStarts[j]; p < matrix.columnStarts[j + 1]; p++) {
      const i = matrix.rowIndices[p];
      rowIndices.push(rename(i, "row"));
      columnIndices.push(rename(j, "column"));
      const value = change(i, j, matrix.values[p]);
      if (complex) values.push(value[0], value[1]);
      else values.push(value);
    }
  }
  return sparseFromTriplets({ rows: matrix.rows, rowIndices, columnIndices, values, complex });
}

export function shuffle(size, seed) {
  const random = seededRandom(seed);
  const keys = Float64Array.from({ length: size }, random);
  return Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
}

export function permuted(matrix, seed = 1) {
  const order = shuffle(matrix.rows, seed);
  return mapEntries(matrix, (_i, _j, value) => value, { rename: (i) => order[i] });
}

export function uniform({ rows, complex }, seed = 1) {
  return Float64Array.from({ length: (complex ? 2 : 1) * rows }, seededRandom(seed));
}

/** The Delaunay triangles of points within the unit disc, by Bowyer and Watson's insertion. */
function triangulate(given) {
  const points = [...given, [-30, -30], [30, -30], [0, 30]];
  const withCircle = (corners) => {
    const [[ax, ay], [bx, by], [cx, cy]] = corners.map((k) => points[k]);
    const [ux, uy, vx, vy] = [bx - ax, by - ay, cx - ax, cy - ay];
    const [u, v, d] = [ux * ux + uy * uy, vx * vx + vy * vy, 2 * (ux * vy - uy * vx)];
    const [x, y] = [(vy * u - uy * v) / d, (ux * v - vx * u) / d];
    return { corners, x: ax + x, y: ay + y, squared: x * x + y * y };
  };
  const n = given.length;
  const done = [];
  let open = [withCircle([n, n + 1, n + 2])];
  given.forEach(([x, y], k) => {
    const rim = new Map();
    open = open.filter((triangle) => {
      const dx = (x - triangle.x) ** 2;
      // The points come from left to right, so a circle that they have passed is final.
      if (x > triangle.x && dx > triangle.squared) return !done.push(triangle);
      if (dx + (y - triangle.y) ** 2 >= triangle.squared) return true;
      triangle.corners.forEach((a, side, corners) => {
        const b = corners[(side + 1) % 3];
        if (!rim.delete(b * (n + 3) + a)) rim.set(a * (n + 3) + b, [a, b]);
      });
      return false;
    });
    for (const side of rim.values()) open.push(withCircle([...side, k]));
  });
  return [...done, ...open].map(({ corners }) => corners).filter((corners) => Math.max(...corners) < n);
}

/** Linear finite elements for -Δu + u, on random points in a disc that crowd towards its centre. */
export function finiteElements(count, seed = 1) {
  const random = seededRandom(seed);
  const points = Array.from({ length: count }, () => [random() ** 0.7, 2 * Math.PI * random()])
    .map(([radius, angle]) => [radius * Math.cos(angle), radius * Math.sin(angle)])
    .sort(([a], [b]) => a - b);
  const [rowIndices, columnIndices, values] = [[], [], []];
  for (const corners of triangulate(points)) {
    const sides = corners.map((_, k) => {
      const [from, to] = [points[corners[(k + 1) % 3]], points[corners[(k + 2) % 3]]];
      return [to[0] - from[0], to[1] - from[1]];
    });
    const area = Math.abs(sides[0][0] * sides[1][1] - sides[0][1] * sides[1][0]) / 2;
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b <= a; b++) {
        rowIndices.push(Math.max(corners[a], corners[b]));
        columnIndices.push(Math.min(corners[a], corners[b]));
        const stiffness = (sides[a][0] * sides[b][0] + sides[a][1] * sides[b][1]) / (4 * area);
        values.push(stiffness + area / (a === b ? 6 : 12));
      }
    }
  }
  const matrix = sparseFromTriplets({
    rows: count,
    rowIndices,
    columnIndices,
    values,
    symmetry: "symmetric",
  });
  return { matrix, coordinates: Float64Array.from(points.flat()) };
}

/** A², for a real A. The Laplacian's is badly conditioned, and has entries of both signs. */
export function squared({ rows, columnStarts, rowIndices, values }) {
  const triplets = { rows, rowIndices: [], columnIndices: [], values: [] };
  for (let j = 0; j < rows; j++) {
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) {
      for (let q = columnStarts[rowIndices[p]]; q < columnStarts[rowIndices[p] + 1]; q++) {
        triplets.rowIndices.push(rowIndices[q]);
        triplets.columnIndices.push(j);
        triplets.values.push(values[q] * values[p]);
      }
    }
  }
  return sparseFromTriplets(triplets);
}
