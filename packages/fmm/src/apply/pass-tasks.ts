// The passes as tasks: upward in each partition, a merge of the top tree, and downward in each partition.
import type { Excerpt, Task, TaskContext } from "@farfield/core/internal";
import { mathematicsOf, type Kernel, type Operators, type Shape } from "@farfield/expansions/internal";
import { waveShifts } from "@farfield/tree/internal";
import type { Request } from "../plan/halo.js";
import type { Interactions } from "../plan/interactions.js";
import type { Subtree } from "../plan/subtree.js";
import { DIM } from "../problem.js";
import { appendExcerpts, concatenate, cutRows, rowsIn, scatterRows } from "../rows.js";
import { downwardPass, upwardPass } from "./passes.js";
import { fieldsAtProbes } from "./probes.js";

const SHIFTS = waveShifts(DIM);

interface PassInput {
  readonly kernel: Kernel;
  readonly order: number;
  readonly shape: Shape;
  readonly subtree: Subtree;
  readonly interactions: Interactions;
  readonly strengths: Float64Array;
}

function operatorsFor({ kernel, order, shape }: PassInput, context: TaskContext): Operators {
  return mathematicsOf(kernel).operators({ ...shape, order, shifts: SHIFTS }, context);
}

/** What a partition adds to the multipoles of the top tree. */
interface TopShare {
  readonly boxes: Int32Array;
  readonly multipoles: Excerpt;
}

/** The answer to a {@link Request}. */
interface Boundary {
  readonly strengths: Excerpt;
  readonly multipoles: Excerpt;
}

interface UpwardOutput {
  readonly multipoles: Float64Array;
  readonly boundaries: Boundary[];
  readonly topShare: TopShare;
}

export const upward: Task<PassInput & { readonly requests: readonly Request[] }, UpwardOutput> = {
  name: "fmm.upward",
  outputs: { multipoles: { resident: true }, boundaries: { list: true }, topShare: {} },
  run(input, context) {
    const { shape, subtree, interactions, strengths, requests } = input;
    const operators = operatorsFor(input, context);
    const width = operators.rowSize;
    const multipoles = context.allocate(Float64Array, subtree.tree.level.length * width);
    upwardPass(
      operators,
      interactions,
      { positions: subtree.sources.positions, values: strengths },
      multipoles,
    );

    const { topBoxes } = interactions;
    const ownRanges = topBoxes.map((_, k) => topBoxes[k | 1] + (k & 1));
    return {
      multipoles,
      boundaries: requests.map(({ sources, boxes }) => ({
        strengths: { excerptOf: strengths, ranges: sources, width: shape.vectors * shape.strengthWidth },
        multipoles: { excerptOf: multipoles, ranges: boxes, width },
      })),
      topShare: {
        boxes: topBoxes.filter((_, k) => k % 2 === 0),
        multipoles: { excerptOf: multipoles, ranges: ownRanges, width },
      },
    };
  },
};

interface MergeInput {
  readonly boxCount: number;
  readonly shares: readonly TopShare[];
  readonly requests: readonly Int32Array[];
}

/** Each partition has already carried its own share up to the root, so the merge only adds, in a fixed order. */
export const merge: Task<MergeInput, { answers: Excerpt[] }> = {
  name: "fmm.merge",
  outputs: { answers: { list: true } },
  run({ boxCount, shares, requests }, { allocate, scratch }) {
    const { width } = shares[0].multipoles;
    const merged = allocate(Float64Array, boxCount * width);
    for (const { boxes, multipoles } of shares) {
      const rows = appendExcerpts([multipoles], scratch("fmm.multipoles", boxes.length * width), 0);
      for (let b = 0; b < boxes.length; b++) {
        for (let k = 0; k < width; k++) merged[boxes[b] * width + k] += rows[b * width + k];
      }
    }
    return { answers: requests.map((ranges) => ({ excerptOf: merged, ranges, width })) };
  },
};

interface DownwardInput extends PassInput {
  readonly haloPositions: Float64Array;
  readonly multipoles: Float64Array;
  readonly boundaries: readonly Boundary[];
  readonly topMultipoles: Excerpt;
  readonly probes: Float64Array;
}

export interface DownwardOutput {
  /** For each chunk of targets. */
  readonly slices: Float64Array[];
  readonly atProbes: Float64Array;
}

export const downward: Task<DownwardInput, DownwardOutput> = {
  name: "fmm.downward",
  outputs: { slices: { list: true }, atProbes: {} },
  run(input, context) {
    const { shape, subtree, haloPositions, boundaries } = input;
    const { allocate, scratch } = context;
    function withHalo(name: string, own: Float64Array, halo: readonly Excerpt[]): Float64Array {
      const table = scratch(name, own.length + rowsIn(halo) * (halo[0]?.width ?? 0));
      table.set(own);
      return appendExcerpts(halo, table, own.length);
    }
    const ownPositions = subtree.sources.positions;
    const positions = scratch("fmm.positions", ownPositions.length + haloPositions.length);
    const targets = subtree.targets ?? subtree.sources;
    const width = shape.vectors * shape.fieldWidth;
    const fields = scratch("fmm.fields", targets.order.length * width).fill(0);

    downwardPass(operatorsFor(input, context), input.interactions, {
      sources: {
        positions: concatenate([ownPositions, haloPositions], positions),
        values: withHalo(
          "fmm.strengths",
          input.strengths,
          boundaries.map(({ strengths }) => strengths),
        ),
      },
      multipoles: withHalo("fmm.multipoles", input.multipoles, [
        ...boundaries.map(({ multipoles }) => multipoles),
        input.topMultipoles,
      ]),
      locals: scratch("fmm.locals", input.multipoles.length).fill(0),
      targets: { positions: targets.positions, values: fields },
    });
    const asArrived = scatterRows(fields, targets.order, width, allocate(Float64Array, fields.length));
    return {
      slices: cutRows(asArrived, targets.counts, width),
      atProbes: fieldsAtProbes(subtree, fields, width, input.probes),
    };
  },
};
