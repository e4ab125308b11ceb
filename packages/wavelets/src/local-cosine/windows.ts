// The windows of a period, and the folding that makes their bells orthogonal (Coifman and Meyer 1991).
import type { Numbers } from "@farfield/core";
import { checkInteger, checkNumber, invalidArgument, toFloat64 } from "@farfield/core/internal";
import { zeros, type Dense } from "@farfield/linalg/internal";

/** How a window rises across its edge, for t from −1 to 1. It is scaled so that r(t)² + r(−t)² = 1. */
export type Bell = (t: number) => number;

/** The edge before sample `at`. At j + ½ samples from it, a bell is `inside[j]` within its window and `outside[j]` beyond. */
export interface Edge {
  readonly at: number;
  readonly inside: Float64Array;
  readonly outside: Float64Array;
}

/** A count gives windows whose lengths differ by at most 1. */
export function toLengths(windows: number | Numbers, size: number): number[] {
  if (typeof windows === "number") {
    checkInteger("windows", windows, 1, size);
    const startOf = (i: number): number => Math.floor((i * size) / windows);
    return Array.from({ length: windows }, (_, i) => startOf(i + 1) - startOf(i));
  }
  const lengths = Array.from(toFloat64("windows", windows), (length, i) =>
    checkInteger(`windows[${i}]`, length, 1),
  );
  const total = lengths.reduce((sum, length) => sum + length, 0);
  if (total !== size) throw invalidArgument("the sum of windows", total, `the size, ${size}`);
  return lengths;
}

function sampleBell(bell: Bell, reach: number): Omit<Edge, "at"> {
  const [inside, outside] = [new Float64Array(reach), new Float64Array(reach)];
  for (let j = 0; j < reach; j++) {
    const t = (j + 0.5) / reach;
    const [high, low] = [t, -t].map((place) => checkNumber(`bell(${place})`, bell(place)));
    const norm = Math.hypot(high, low);
    if (norm === 0) throw invalidArgument(`bell(±${t})`, 0, "a value other than 0 on at least one side");
    inside[j] = high / norm;
    outside[j] = low / norm;
  }
  return { inside, outside };
}

/** The first edge of each window. A bell reaches to the middle of the shorter of the two windows at an edge. */
export function edgesOf(lengths: readonly number[], bell: Bell): Edge[] {
  const sampled = new Map<number, Omit<Edge, "at">>();
  let end = 0;
  return lengths.map((length, i) => {
    const reach = Math.min(length, lengths.at(i - 1) as number) >> 1;
    const values = sampled.get(reach) ?? sampleBell(bell, reach);
    sampled.set(reach, values);
    end += length;
    return { at: end - length, ...values };
  });
}

/** Rotates each pair of samples that mirror each other in the edge. A `sign` of −1 undoes it. */
export function fold(values: Float64Array, { at, inside, outside }: Edge, sign: 1 | -1): void {
  const last = (at === 0 ? values.length : at) - 1;
  for (let j = 0; j < inside.length; j++) {
    const after = values[at + j];
    const before = values[last - j];
    values[at + j] = inside[j] * after + sign * outside[j] * before;
    values[last - j] = inside[j] * before - sign * outside[j] * after;
  }
}

/** The height of a bell `depth` samples inside an edge, where a negative depth is outside. */
function heightAt({ inside, outside }: Edge, depth: number): number {
  if (depth < 0) return outside[-1 - depth];
  return depth < inside.length ? inside[depth] : 1;
}

/** The functions of a window of this length, as columns. Row 0 is the first sample that its bell reaches. */
export function functionsOf(length: number, first: Edge, next: Edge): Dense {
  const lead = first.inside.length;
  const functions = zeros(lead + length + next.inside.length, length, false);
  for (let i = 0; i < functions.rows; i++) {
    const j = i - lead;
    const height = Math.sqrt(2 / length) * heightAt(first, j) * heightAt(next, length - 1 - j);
    for (let k = 0; k < length; k++) {
      functions.data[k * functions.rows + i] = height * Math.cos((Math.PI * (j + 0.5) * (k + 0.5)) / length);
    }
  }
  return functions;
}
