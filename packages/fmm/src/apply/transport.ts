// Strengths go from the caller's chunks to the partitions by the routes of their points, and fields come back.
import {
  call,
  joinInto,
  stream,
  totalLength,
  type Ref,
  type Steps,
  type Task,
  type TaskContext,
} from "@farfield/core/internal";
import { mathematicsOf, type Kernel, type Shape } from "@farfield/expansions/internal";
import type { Route } from "../plan/chunks.js";
import type { PlannedChunk } from "../plan/partitions.js";
import type { PointSet, Subtree } from "../plan/subtree.js";
import { cutRows, gatherRows, scatterRows } from "../rows.js";
import { finishFields } from "../sum/fields.js";
import type { Chunk, Evaluation } from "../sum/problem.js";
import { interleaveStrengths, supplyStrengths, type StrengthChunk } from "../sum/strengths.js";
import { testify, type Testimony, type TestimonyRequest } from "./witnesses.js";

export const deal: Task<StrengthChunk & { readonly route: Route }, { slices: Float64Array[] }> = {
  name: "fmm.deal",
  outputs: { slices: { list: true } },
  run(input, context) {
    const { shape, route } = input;
    const width = shape.vectors * shape.strengthWidth;
    const table = interleaveStrengths(input, context);
    const rows = scatterRows(table, route.places, width, context.allocate(Float64Array, table.length));
    return { slices: cutRows(rows, route.counts, width) };
  },
};

/** Deals the strengths of every chunk. Returns what gives a partition's slices, one from each chunk. */
export function dealStrengths(
  chunks: readonly PlannedChunk[],
  evaluation: Evaluation,
): (partition: number) => Ref<Float64Array>[] {
  const dealt = chunks.map(({ route, ...chunk }) =>
    call(deal, { ...supplyStrengths(evaluation, chunk), route }),
  );
  return (partition) => dealt.map((chunk) => chunk.item("slices", partition));
}

/** A partition's strengths in Morton order, from the slices that were dealt to it. */
export function strengthsFrom(
  slices: readonly Float64Array[],
  { order }: PointSet,
  shape: Shape,
  { allocate, scratch }: TaskContext,
): Float64Array {
  const arrived = joinInto(scratch("fmm.strengths", totalLength(slices)), slices);
  return gatherRows(
    arrived,
    order,
    shape.vectors * shape.strengthWidth,
    allocate(Float64Array, arrived.length),
  );
}

/** The way back: from a partition's fields in Morton order, to a slice for each chunk. */
export function slicesFrom(
  fields: Float64Array,
  { order, counts }: PointSet,
  shape: Shape,
  { allocate }: TaskContext,
): Float64Array[] {
  const width = shape.vectors * shape.fieldWidth;
  return cutRows(scatterRows(fields, order, width, allocate(Float64Array, fields.length)), counts, width);
}

interface LoadInput extends TestimonyRequest {
  readonly shape: Shape;
  readonly subtree: Subtree;
  readonly slices: readonly Float64Array[];
}

export const load: Task<LoadInput, { strengths: Float64Array; testimony: Testimony }> = {
  name: "fmm.load",
  outputs: { strengths: { resident: true }, testimony: {} },
  run(input, context) {
    const { shape, subtree, slices } = input;
    const strengths = strengthsFrom(slices, subtree.sources, shape, context);
    return { strengths, testimony: testify(subtree, strengths, input) };
  },
};

interface CollectInput {
  readonly kernel: Kernel;
  readonly shape: Shape;
  readonly chunk: Chunk;
  readonly route: Route;
  readonly slices: readonly Float64Array[];
}

export const collect: Task<CollectInput, { rows: Float64Array }> = {
  name: "fmm.collect",
  outputs: { rows: {} },
  run({ kernel, shape, chunk, route, slices }, { allocate, scratch }) {
    const arrived = joinInto(scratch("fmm.fields", totalLength(slices)), slices);
    const rows = allocate(Float64Array, arrived.length);
    gatherRows(arrived, route.places, shape.vectors * shape.fieldWidth, rows);
    finishFields(rows, mathematicsOf(kernel).factor, chunk);
    return { rows };
  },
};

/** Collects and writes the fields of each chunk. `slicesOf` gives a chunk's slices, one from each partition. */
export function* collectFields(
  kernel: Kernel,
  chunks: readonly PlannedChunk[],
  { shape, share, write }: Evaluation,
  slicesOf: (chunk: number) => Ref<Float64Array>[],
): Steps<void> {
  const rows = chunks.map(({ route, ...chunk }, c) =>
    call(collect, { kernel, shape, chunk, route, slices: slicesOf(c) }, share / chunks.length).output("rows"),
  );
  yield* stream(rows, (values, c) => write(chunks[c].first, values));
}
