// The matrix of a boundary equation, entry by entry, for recursive skeletonization (Martinsson and Rokhlin 2005).
import { join, rowsAt } from "@farfield/core/internal";
import {
  factorizeDense,
  type DenseProblem,
  type ProxySphere,
  type SkeletonFactor,
} from "@farfield/factorization";
import { maxNorm } from "@farfield/linalg/internal";
import { ORDER } from "../curves/legendre.js";
import type { Corrections } from "../nodes/corrections.js";
import type { Operator } from "./equations.js";

/** The plain terms of D + S η at some points, for the nodes `columns`, row by row. */
function plainTerms({ nodes, coupling }: Operator, targets: Float64Array, columns: Int32Array): Float64Array {
  const { points, normals, weights } = nodes;
  const terms = new Float64Array((targets.length / 2) * columns.length);
  columns.forEach((j, column) => {
    const weight = weights[j] / (2 * Math.PI);
    const [x, y, px, py] = [
      points[2 * j],
      points[2 * j + 1],
      weight * normals[2 * j],
      weight * normals[2 * j + 1],
    ];
    const charge = coupling ? (-weight * coupling[j]) / 2 : 0;
    for (let at = 0, to = column; at < targets.length; at += 2, to += columns.length) {
      const rx = targets[at] - x;
      const ry = targets[at + 1] - y;
      const squared = rx * rx + ry * ry;
      if (squared > 0)
        terms[to] = (rx * px + ry * py) / squared + (charge === 0 ? 0 : charge * Math.log(squared));
    }
  });
  return terms;
}

/** A sparse part of the matrix, whose columns may be scaled. */
interface Mending {
  readonly corrections: Corrections;
  readonly factors?: Float64Array;
}

function mendingsOf({ layers, coupling }: Operator): Mending[] {
  const { single, double } = layers.corrections;
  return [{ corrections: double }, ...(coupling ? [{ corrections: single, factors: coupling }] : [])];
}

function entriesOf(operator: Operator): DenseProblem["entries"] {
  const { nodes, layers, jump, completion } = operator;
  const mendings = mendingsOf(operator);
  /** Where each node is among the columns in hand, or −1. */
  const places = new Int32Array(nodes.weights.length).fill(-1);

  function mendRow(row: Float64Array, i: number, columns: Int32Array): void {
    if (places[i] >= 0) row[places[i]] += jump + layers.diagonal[i];
    for (const { corrections, factors } of mendings) {
      for (let block = corrections.starts[i]; block < corrections.starts[i + 1]; block++) {
        for (let k = 0, j = corrections.columns[block]; k < ORDER; k++, j++) {
          if (places[j] >= 0) row[places[j]] += corrections.values[ORDER * block + k] * (factors?.[j] ?? 1);
        }
      }
    }
    if (!completion) return;
    const { groups, left, right } = completion;
    for (let k = 0; k < columns.length; k++) {
      if (groups[columns[k]] === groups[i]) row[k] += left[i] * right[columns[k]];
    }
  }
  return (rows, columns) => {
    const entries = plainTerms(operator, rowsAt(nodes.points, 2, rows), columns);
    columns.forEach((j, place) => (places[j] = place));
    rows.forEach((i, row) =>
      mendRow(entries.subarray(row * columns.length, (row + 1) * columns.length), i, columns),
    );
    for (const j of columns) places[j] = -1;
    return entries;
  };
}

/**
 * What the unknowns send beyond the circle is known from its values on the circle and from their net charge. What
 * they receive is harmonic within it, so it is a constant and the field of charges on the circle. Each completion
 * adds its two vectors. All rows are scaled to the size of the entries that they stand for.
 */
function proxyRows(
  operator: Operator,
  unknowns: Int32Array,
  { points: ring, radius }: ProxySphere,
): Float64Array {
  const { nodes, coupling, completion } = operator;
  const { points, weights } = nodes;
  const size =
    unknowns.reduce((total, j) => total + weights[j], 0) / (2 * Math.PI * radius * unknowns.length);
  const received = new Float64Array((ring.length / 2) * unknowns.length);
  unknowns.forEach((i, column) => {
    for (let at = 0, to = column; at < ring.length; at += 2, to += unknowns.length) {
      const squared = (points[2 * i] - ring[at]) ** 2 + (points[2 * i + 1] - ring[at + 1]) ** 2;
      received[to] = (size / 2) * Math.log(squared / radius ** 2);
    }
  });

  const rowOf = (entry: (j: number) => number): Float64Array => Float64Array.from(unknowns, entry);
  const vectors = [rowOf(() => 1)];
  if (coupling) vectors.push(rowOf((j) => coupling[j] * weights[j]));
  if (completion) {
    const { groups, left, right } = completion;
    for (const group of new Set(rowOf((j) => groups[j]))) {
      if (group >= 0)
        vectors.push(...[left, right].map((vector) => rowOf((j) => (groups[j] === group ? vector[j] : 0))));
    }
  }
  const scaled = vectors.map((vector) => {
    const factor = size / (maxNorm(vector) || 1);
    return vector.map((entry) => entry * factor);
  });
  return join([plainTerms(operator, ring, unknowns), received, ...scaled]);
}

/** The nodes that share a correction with any of some unknowns, as its row or as its column. */
function neighboursOf(operator: Operator): DenseProblem["near"] {
  const patterns = mendingsOf(operator).map(({ corrections }) => corrections);
  const rowsByPanel = new Map<number, number[]>();
  for (const { starts, columns } of patterns) {
    for (let i = 0; i < starts.length - 1; i++) {
      for (let block = starts[i]; block < starts[i + 1]; block++) {
        const rows = rowsByPanel.get(columns[block]) ?? [];
        rowsByPanel.set(columns[block], rows);
        rows.push(i);
      }
    }
  }
  return (unknowns) => {
    const [own, reached] = [new Set<number>(), new Set<number>()];
    for (const i of unknowns) {
      own.add(i - (i % ORDER));
      for (const { starts, columns } of patterns) {
        for (let block = starts[i]; block < starts[i + 1]; block++) reached.add(columns[block]);
      }
    }
    const rows = [...own].flatMap((first) => rowsByPanel.get(first) ?? []);
    return rows.concat([...reached].flatMap((first) => Array.from({ length: ORDER }, (_, k) => first + k)));
  };
}

export function factorOperator(operator: Operator): SkeletonFactor {
  const { points, eps } = operator.nodes;
  const proxy: DenseProblem["proxy"] = (unknowns, circle) => proxyRows(operator, unknowns, circle);
  return factorizeDense(
    { points, dim: 2, entries: entriesOf(operator), proxy, near: neighboursOf(operator) },
    { eps },
  );
}
