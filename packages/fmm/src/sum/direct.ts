// The direct sum as a job: blocks of targets against chunks of sources, added up in the order of the chunks.
import { call, IntList, stream, type Task } from "@farfield/core/internal";
import { mathematicsOf, type Kernel, type Points, type Shape } from "@farfield/expansions/internal";
import { checkCoordinates } from "@farfield/tree/internal";
import { addUp } from "../rows.js";
import { finishFields } from "./fields.js";
import { CHUNK_POINTS, chunksOf, supplyChunk, type Chunk, type Evaluate, type Problem } from "./problem.js";
import { interleaveStrengths, supplyStrengths, type StrengthChunk } from "./strengths.js";

/** A task of fewer pairs would spend its time being scheduled. */
const PAIRS_IN_A_TASK = 1e8;
const MOST_TASKS = 64;
/** Pairs within a block are done from both ends, so blocks are small. */
const MUTUAL_BLOCK = 128;

/** Adds the field of every source at every target. */
export function addAllPairs(kernel: Kernel, shape: Shape, sources: Points, targets: Points): void {
  const mathematics = mathematicsOf(kernel);
  const blocks = Int32Array.of(0, targets.positions.length / mathematics.dim);
  const ranges = Int32Array.of(0, sources.positions.length / mathematics.dim);
  const pairs = { blocks, starts: Int32Array.of(0, 1), ranges, mutual: false };
  mathematics.directSum(shape, pairs, sources, targets);
}

/** The same where the targets are the sources, at about half the cost. */
function addMutualPairs(kernel: Kernel, shape: Shape, sources: Points, targets: Points): void {
  const mathematics = mathematicsOf(kernel);
  const count = sources.positions.length / mathematics.dim;
  const [own, later] = [new IntList(), new IntList()];
  for (let begin = 0; begin < count; begin += MUTUAL_BLOCK) {
    const end = Math.min(begin + MUTUAL_BLOCK, count);
    own.pushPair(begin, end);
    later.pushPair(end, count);
  }
  const blocks = own.toArray();
  const starts = Int32Array.from({ length: blocks.length / 2 + 1 }, (_, b) => b);
  mathematics.directSum(shape, { blocks, starts, ranges: blocks, mutual: false }, sources, targets);
  mathematics.directSum(shape, { blocks, starts, ranges: later.toArray(), mutual: true }, sources, targets);
}

interface PairsInput extends StrengthChunk {
  readonly kernel: Kernel;
  readonly sources: Float64Array;
  /** Null for the sources themselves. */
  readonly targets: Float64Array | null;
  readonly targetsName: string;
  readonly block: Chunk;
}

const pairs: Task<PairsInput, { fields: Float64Array }> = {
  name: "direct.pairs",
  outputs: { fields: {} },
  run(input, context) {
    const { kernel, shape, chunk, block, sources, targets } = input;
    const { dim } = mathematicsOf(kernel);
    checkCoordinates("sources", sources, chunk.first * dim);
    if (targets) checkCoordinates(input.targetsName, targets, block.first * dim);
    const strengths = interleaveStrengths(input, context);
    const fields = context.allocate(Float64Array, block.count * shape.vectors * shape.fieldWidth);
    const add = targets ? addAllPairs : addMutualPairs;
    add(
      kernel,
      shape,
      { positions: sources, values: strengths },
      { positions: targets ?? sources, values: fields },
    );
    return { fields };
  },
};

interface TotalInput {
  readonly kernel: Kernel;
  readonly block: Chunk;
  readonly parts: readonly Float64Array[];
}

const total: Task<TotalInput, { rows: Float64Array }> = {
  name: "direct.total",
  outputs: { rows: {} },
  run({ kernel, block, parts }, { allocate }) {
    const rows = addUp(parts, allocate(Float64Array, parts[0].length));
    finishFields(rows, mathematicsOf(kernel).factor, block);
    return { rows };
  },
};

export const directTasks: readonly Task[] = [pairs, total];

export function planDirect({ kernel, sources, targets, partitions }: Problem): Evaluate {
  const targetRows = targets ?? sources;
  const tasks = partitions ?? Math.min(MOST_TASKS, (sources.count * targetRows.count) / PAIRS_IN_A_TASK);
  const chunks = chunksOf(sources.count, sources.count / CHUNK_POINTS);
  const blocks = chunksOf(targetRows.count, Math.max(targetRows.count / CHUNK_POINTS, tasks / chunks.length));
  const taskCount = chunks.length * blocks.length;
  const isMutual = targets === undefined && taskCount === 1;
  const targetsName = targets ? "targets" : "sources";

  return function* (evaluation) {
    const inputs = chunks.map((chunk) => ({
      ...supplyStrengths(evaluation, chunk),
      sources: supplyChunk(sources, chunk),
    }));
    const rows = blocks.map((block) => {
      const common = {
        kernel,
        block,
        targetsName,
        targets: isMutual ? null : supplyChunk(targetRows, block),
      };
      const parts = inputs.map((input) => call(pairs, { ...input, ...common }, evaluation.share / taskCount));
      return call(total, { kernel, block, parts: parts.map((part) => part.output("fields")) }).output("rows");
    });
    yield* stream(rows, (values, b) => evaluation.write(blocks[b].first, values));
    return { method: "direct", order: 0, leafSize: 0, partitions: taskCount };
  };
}
