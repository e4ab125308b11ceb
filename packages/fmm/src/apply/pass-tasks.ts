// The passes as tasks: upward in each partition and, once the top tree is merged, downward in each.
import {
  IntList,
  joinInto,
  memoize,
  totalLength,
  type Excerpt,
  type Task,
  type TaskContext,
} from "@farfield/core/internal";
import {
  latticeOf,
  mathematicsOf,
  unitVectors,
  type Kernel,
  type LevelRequest,
  type Operators,
  type RowLayout,
  type Shape,
} from "@farfield/expansions/internal";
import { adviseHugePages } from "@farfield/simd";
import { transferOffsets, waveShifts } from "@farfield/tree/internal";
import type { Request } from "../plan/halo.js";
import type { Interactions } from "../plan/interactions.js";
import type { Subtree } from "../plan/subtree.js";
import { joinExcerpts } from "../rows.js";
import { excerptOfRows, rowStarts } from "./layout.js";
import type { TopShare } from "./merge.js";
import { downwardPass, upwardPass, type Tables } from "./passes.js";
import { fieldsAtProbes } from "./probes.js";
import { slicesFrom } from "./transport.js";

/**
 * A periodic potential is a few times smaller than the fields of the large boxes that make it up, since images cancel.
 * The boxes down to this level cause seven eighths of its squared error, and there are few of them.
 */
const CAREFUL_LEVEL = 3;

/** Operators cache their tables under these lists, so each is made once. */
const shiftsOf = { waves: memoize(3, waveShifts), transfers: memoize(3, transferOffsets) };

interface PassInput {
  readonly kernel: Kernel;
  readonly order: number;
  readonly shape: Shape;
  readonly subtree: Subtree;
  readonly interactions: Interactions;
  readonly strengths: Float64Array;
  readonly spans: RowLayout["spans"];
  /** For each level, if the kernel has any. */
  readonly tables: readonly unknown[];
  /** For the downward pass of a periodic root. */
  readonly latticeSums?: Float64Array | null;
}

function operatorsFor(
  { kernel, order, shape, subtree, spans, tables, latticeSums }: PassInput,
  starts: Int32Array,
  context: TaskContext,
): Operators {
  const mathematics = mathematicsOf(kernel);
  const { dim, size } = subtree.tree;
  const carefulLevel = latticeSums ? CAREFUL_LEVEL : undefined;
  const shifts = shiftsOf[mathematics.farLists](dim);
  return mathematics.operators(
    { ...shape, order, size, carefulLevel, tables, shifts, layout: { spans, starts } },
    context,
  );
}

export const tabulate: Task<LevelRequest & { readonly kernel: Kernel }, { table: unknown }> = {
  name: "fmm.tabulate",
  outputs: { table: {} },
  run: ({ kernel, ...request }) => ({ table: mathematicsOf(kernel).tabulate?.(request) }),
};

/** The answer to a {@link Request}. */
interface Answer {
  readonly strengths: Excerpt;
  readonly multipoles: Excerpt;
}

interface UpwardInput extends PassInput {
  readonly requests: readonly Request[];
  /** For each box of the top tree, its row among those that are wanted, or -1. */
  readonly topRows: Int32Array;
}

interface UpwardOutput {
  readonly multipoles: Float64Array;
  readonly boundaries: Answer[];
  readonly topShare: TopShare;
}

function shareOfTop(
  topBoxes: Int32Array,
  topRows: Int32Array,
  excerpt: (ranges: Int32Array) => Excerpt,
): TopShare {
  const [rows, ranges] = [new IntList(), new IntList()];
  for (let k = 0; k < topBoxes.length; k += 2) {
    if (topRows[topBoxes[k]] < 0) continue;
    rows.push(topRows[topBoxes[k]]);
    ranges.pushPair(topBoxes[k + 1], topBoxes[k + 1] + 1);
  }
  return { rows: rows.toArray(), multipoles: excerpt(ranges.toArray()) };
}

export const upward: Task<UpwardInput, UpwardOutput> = {
  name: "fmm.upward",
  outputs: { multipoles: { resident: true }, boundaries: { list: true }, topShare: {} },
  run(input, context) {
    const { shape, subtree, interactions, strengths, requests } = input;
    const starts = rowStarts(subtree.tree.level, input.spans);
    const operators = operatorsFor(input, starts, context);
    const length = starts[starts.length - 1] * operators.rowSize;
    const multipoles = adviseHugePages(context.allocate(Float64Array, length));
    upwardPass(
      operators,
      interactions,
      { positions: subtree.sources.positions, values: strengths },
      multipoles,
    );

    const excerpt = (ranges: Int32Array): Excerpt =>
      excerptOfRows(multipoles, starts, ranges, operators.rowSize);
    return {
      multipoles,
      boundaries: requests.map(({ sources, boxes }) => ({
        strengths: { excerptOf: strengths, ranges: sources, width: shape.vectors * shape.strengthWidth },
        multipoles: excerpt(boxes),
      })),
      topShare: shareOfTop(interactions.topBoxes, input.topRows, excerpt),
    };
  },
};

/** The far lattice of a periodic root: all but the images that touch it, which lie within √3 sides. */
export const lattice: Task<{ kernel: Kernel; order: number; tolerance: number }, { sums: Float64Array }> = {
  name: "fmm.lattice",
  outputs: { sums: {} },
  run({ kernel, order, tolerance }) {
    const { dim } = mathematicsOf(kernel);
    const vectors = unitVectors(dim);
    return {
      sums: latticeOf(kernel).sums({ vectors, nearRadius: 1.9, reach: Math.sqrt(dim), tolerance }, order),
    };
  },
};

interface DownwardInput extends PassInput {
  readonly haloPositions: Float64Array;
  readonly multipoles: Float64Array;
  readonly boundaries: readonly Answer[];
  readonly topMultipoles: Excerpt;
  readonly probes: Float64Array;
}

export interface DownwardOutput {
  /** For each chunk of targets. */
  readonly slices: Float64Array[];
  readonly atProbes: Float64Array;
}

/** The partition's sources and multipoles, each followed by its halo's, beside zeros for the locals and the fields. */
function tablesOf(input: DownwardInput, context: TaskContext): Tables {
  const { shape, subtree, haloPositions, boundaries, topMultipoles } = input;
  const { scratch } = context;
  const positions = [subtree.sources.positions, haloPositions];
  const haloStrengths = boundaries.map(({ strengths }) => strengths);
  const haloMultipoles = [...boundaries.map(({ multipoles }) => multipoles), topMultipoles];
  const targets = subtree.targets ?? subtree.sources;
  return {
    sources: {
      positions: joinInto(scratch("fmm.positions", totalLength(positions)), positions),
      values: joinExcerpts(context, "fmm.strengths", haloStrengths, input.strengths),
    },
    multipoles: joinExcerpts(context, "fmm.multipoles", haloMultipoles, input.multipoles),
    locals: scratch("fmm.locals", input.multipoles.length).fill(0),
    targets: {
      positions: targets.positions,
      values: scratch("fmm.fields", targets.order.length * shape.vectors * shape.fieldWidth).fill(0),
    },
  };
}

export const downward: Task<DownwardInput, DownwardOutput> = {
  name: "fmm.downward",
  outputs: { slices: { list: true }, atProbes: {} },
  run(input, context) {
    const { kernel, shape, subtree, interactions, latticeSums } = input;
    const operators = operatorsFor(input, rowStarts(interactions.rowLevels, input.spans), context);
    const tables = tablesOf(input, context);
    if (latticeSums) {
      const { rowSize } = operators;
      const multipole = tables.multipoles.subarray(interactions.rootRow * rowSize).subarray(0, rowSize);
      latticeOf(kernel).translate(
        latticeSums,
        subtree.tree.size,
        multipole,
        tables.locals.subarray(0, rowSize),
      );
    }
    downwardPass(operators, interactions, tables);
    const fields = tables.targets.values;
    return {
      slices: slicesFrom(fields, subtree.targets ?? subtree.sources, shape, context),
      atProbes: fieldsAtProbes(subtree, fields, shape.vectors * shape.fieldWidth, input.probes),
    };
  },
};
