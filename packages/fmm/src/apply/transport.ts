// Strengths go from the caller's chunks to the partitions by the routes of their points, and fields come back.
import { joinInto, totalLength, type Task } from "@farfield/core/internal";
import { mathematicsOf, type Kernel, type Shape } from "@farfield/expansions/internal";
import type { Route } from "../plan/chunks.js";
import type { Subtree } from "../plan/subtree.js";
import { finishFields, interleaveStrengths, type Chunk, type StrengthChunk } from "../sum/problem.js";
import { cutRows, gatherRows, scatterRows } from "../rows.js";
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

interface LoadInput extends TestimonyRequest {
  readonly shape: Shape;
  readonly subtree: Subtree;
  readonly slices: readonly Float64Array[];
}

export const load: Task<LoadInput, { strengths: Float64Array; testimony: Testimony }> = {
  name: "fmm.load",
  outputs: { strengths: { resident: true }, testimony: {} },
  run(input, { allocate, scratch }) {
    const { shape, subtree, slices } = input;
    const arrived = joinInto(scratch("fmm.strengths", totalLength(slices)), slices);
    const strengths = allocate(Float64Array, arrived.length);
    gatherRows(arrived, subtree.sources.order, shape.vectors * shape.strengthWidth, strengths);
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
