// The steps of the kernel-independent method (Martinsson and Tygert 2013, section 8.9). A parent's nodes interpolate
// its children's, so the decompositions are nested.
import type { TaskContext } from "@farfield/core/internal";
import { block, copyInto, type Dense } from "@farfield/linalg/internal";
import { levelOfGroup, rowsOfVectors, runsOf } from "../lists.js";
import type {
  Lineage,
  OperatorOptions,
  Operators,
  PairList,
  PointGroups,
  Points,
  TransferList,
} from "../operators.js";
import type { Basis, Compression, LevelTable, Way } from "./basis.js";
import {
  countOf,
  movePoints,
  observe,
  radiate,
  realMatrix,
  type FieldShape,
  type PointKernel,
} from "./point-kernel.js";
import { addColumnProducts, addTransfers } from "./transfers.js";

/** Groups whose systems are solved together. */
const GROUPS_AT_ONCE = 48;
/** The terms of an expansion cancel, so they need more digits than those of the near field. */
const CANCELLATION = 30;

export interface Method {
  readonly kernel: PointKernel;
  readonly compression: Compression;
  /** Of each term of the near field. */
  readonly pairTolerance: number;
}

interface Group {
  /** From the centre of the box. */
  readonly points: Points;
  /** The box's expansion, with a column for each vector. */
  readonly expansion: Dense;
}

/** Some groups, all of one level that has nodes. */
interface Batch {
  readonly level: number;
  readonly groups: readonly Group[];
}

export class IndependentOperators implements Operators<TransferList> {
  readonly rowSize: number;
  readonly #method: Method;
  readonly #options: OperatorOptions;
  readonly #shape: FieldShape;
  readonly #tables: readonly (LevelTable | null)[];
  readonly #context: TaskContext;
  /** The most nodes of any level. */
  readonly #height: number;

  constructor(method: Method, options: OperatorOptions, context: TaskContext) {
    const { vectors, strengthWidth, fieldWidth, tables = [] } = options;
    this.#method = method;
    this.#options = options;
    this.#shape = { vectors, strengthWidth, fieldWidth, tolerance: method.pairTolerance / CANCELLATION };
    this.#tables = tables as readonly (LevelTable | null)[];
    this.#context = context;
    const ranks = tables.flatMap((_, level) => [
      this.#rank(level, "outgoing"),
      this.#rank(level, "incoming"),
    ]);
    this.#height = Math.max(1, ...ranks);
    this.rowSize = vectors * this.#height;
  }

  #table(level: number): LevelTable {
    return this.#tables[level] as LevelTable;
  }

  #rank(level: number, way: Way): number {
    return this.#tables[level] ? countOf(this.#table(level)[way], this.#method.kernel.dim) : 0;
  }

  #basis(level: number, way: Way): Basis {
    return this.#method.compression.basisOf(this.#method.kernel, this.#shape, way, this.#table(level)[way]);
  }

  #asMatrix(table: Float64Array): Dense {
    return realMatrix(this.#height, table.length / this.#height, table);
  }

  *#batches(
    all: PointGroups,
    way: Way,
    { positions, values }: Points,
    table: Float64Array,
  ): Generator<Batch> {
    const { groups, frames } = all;
    const { dim } = this.#method.kernel;
    const { vectors } = this.#shape;
    const width = values.length / (positions.length / dim);
    let batch = { level: -1, groups: [] as Group[] };
    for (let g = 0; 3 * g < groups.length; g++) {
      const [begin, end, row] = [groups[3 * g], groups[3 * g + 1], groups[3 * g + 2]];
      const level = levelOfGroup(all, g, dim, this.#options.size);
      const rank = this.#rank(level, way);
      if (rank === 0) continue;
      if (level !== batch.level || batch.groups.length === GROUPS_AT_ONCE) {
        if (batch.groups.length > 0) yield batch;
        batch = { level, groups: [] };
      }
      const own = {
        positions: positions.subarray(begin * dim, end * dim),
        values: values.subarray(begin * width, end * width),
      };
      const shift = frames.subarray((dim + 1) * g, (dim + 1) * g + dim).map((x) => -x);
      const expansion = block(this.#asMatrix(table), 0, row * vectors, rank, vectors);
      batch.groups.push({ points: movePoints(own, shift), expansion });
    }
    if (batch.groups.length > 0) yield batch;
  }

  /** Zeros for the expansions of a batch, side by side, and each group's part of them. */
  #room({ groups }: Batch): { all: Dense; parts: Dense[] } {
    const { rows, columns } = groups[0].expansion;
    const data = this.#context.scratch("independent.batch", rows * columns * groups.length).fill(0);
    const all = realMatrix(rows, columns * groups.length, data);
    return { all, parts: groups.map((_, g) => block(all, 0, g * columns, rows, columns)) };
  }

  /** A child's nodes, from the centre of its parent. */
  #childNodes({ level, octant }: Lineage, way: Way): Points {
    const side = this.#options.size * 0.5 ** level;
    const shift = Array.from(
      { length: this.#method.kernel.dim },
      (_, axis) => (((octant >> axis) & 1) - 0.5) * side,
    );
    return movePoints(this.#table(level)[way], shift);
  }

  #translate(lineage: Lineage, way: Way, expansions: Float64Array): void {
    const { level } = lineage;
    if (this.#rank(level, way) * this.#rank(level - 1, way) === 0) return;
    const basis = this.#basis(level - 1, way);
    const matrix = basis.matrixOf(this.#childNodes(lineage, way));
    const solve = (columns: Dense): void => basis.solve(columns);
    const table = this.#asMatrix(expansions);
    const [children, parents] = [lineage.children, lineage.parents].map((boxes) => ({
      table,
      columns: rowsOfVectors(boxes, this.#shape.vectors),
      rows: matrix.columns,
    }));
    if (way === "outgoing") addColumnProducts([matrix, solve], children, parents, this.#context);
    else addColumnProducts([solve, matrix], parents, children, this.#context);
  }

  p2p(pairs: PairList, sources: Points, targets: Points): void {
    this.#method.kernel.addPairs(this.#method.pairTolerance, this.#shape, pairs, sources, targets);
  }

  /** Each leaf has one group, and nothing else in its multipole. */
  p2m(groups: PointGroups, sources: Points, multipoles: Float64Array): void {
    for (const batch of this.#batches(groups, "outgoing", sources, multipoles)) {
      const basis = this.#basis(batch.level, "outgoing");
      const { all, parts } = this.#room(batch);
      batch.groups.forEach(({ points }, g) => basis.apply(points, parts[g]));
      basis.solve(all);
      batch.groups.forEach(({ expansion }, g) => copyInto(expansion, parts[g]));
    }
  }

  p2l(groups: PointGroups, sources: Points, locals: Float64Array): void {
    for (const batch of this.#batches(groups, "incoming", sources, locals)) {
      const nodes = this.#table(batch.level).incoming;
      for (const { points, expansion } of batch.groups)
        observe(this.#method.kernel, this.#shape, points, nodes, expansion);
    }
  }

  m2m(lineage: Lineage, multipoles: Float64Array): void {
    this.#translate(lineage, "outgoing", multipoles);
  }

  m2l(list: TransferList, multipoles: Float64Array, locals: Float64Array): void {
    const { level } = list;
    if (this.#rank(level, "outgoing") * this.#rank(level, "incoming") === 0) return;
    const { order, size, shifts, vectors, fieldWidth } = this.#options;
    const name = [order, size, this.#tables.length, fieldWidth, level].join();
    const [from, to] = [this.#asMatrix(multipoles), this.#asMatrix(locals)];
    for (const { offset, sources, targets } of runsOf(list)) {
      const request = {
        key: `${name} ${offset}`,
        table: this.#table(level),
        shift: shifts[offset].map((steps) => steps * size * 0.5 ** level),
        sources: rowsOfVectors(sources, vectors),
        targets: rowsOfVectors(targets, vectors),
      };
      addTransfers(this.#method.kernel, request, from, to, this.#context);
    }
  }

  l2l(lineage: Lineage, locals: Float64Array): void {
    this.#translate(lineage, "incoming", locals);
  }

  m2p(groups: PointGroups, multipoles: Float64Array, targets: Points): void {
    for (const batch of this.#batches(groups, "outgoing", targets, multipoles)) {
      const nodes = this.#table(batch.level).outgoing;
      for (const { points, expansion } of batch.groups)
        radiate(this.#method.kernel, this.#shape, nodes, expansion, points);
    }
  }

  l2p(groups: PointGroups, locals: Float64Array, targets: Points): void {
    for (const batch of this.#batches(groups, "incoming", targets, locals)) {
      const basis = this.#basis(batch.level, "incoming");
      const { all, parts } = this.#room(batch);
      batch.groups.forEach(({ expansion }, g) => copyInto(parts[g], expansion));
      basis.solve(all);
      batch.groups.forEach(({ points }, g) => basis.apply(points, parts[g]));
    }
  }
}
