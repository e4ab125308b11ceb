// The wideband method in the plane. At every level a row holds, for each vector, the coefficients of a series of
// cylindrical waves: outgoing ones in a multipole, and regular ones in a local series. Only the translations differ
// between small boxes and large.
import type { TaskContext } from "@farfield/core/internal";
import { cylindricalWaves, loops, type HankelSeries } from "@farfield/simd";
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import { groupsByLevel, pairArguments, runsOf, type LevelGroups, type Run } from "../../lists.js";
import type {
  KernelMathematics,
  Lineage,
  OperatorOptions,
  Operators,
  PairList,
  PointGroups,
  Points,
  RowLayout,
  Shape,
  TransferList,
} from "../../operators.js";
import { helmholtzTraits } from "../kernel.js";
import { hankelSeries } from "./hankel-series.js";
import { evaluateSeries, formSeries, type PointStep } from "./points.js";
import {
  shiftByMatrix,
  shiftSignatures,
  type Ends,
  type SeriesTable,
  type Shift,
  type Weight,
} from "./translations.js";
import { costsAt, degreeFor, isDiagonal, orderFor, pairTolerance } from "./tuning.js";

/** With the least wavenumber, the square of k times this is still far from underflow. */
const SMALLEST_SIDE = 1e-90;
/** Powers of a scale below this count as 0, since numbers near underflow are slow. */
const NEGLIGIBLE = 1e-60;

interface Level {
  readonly side: number;
  /** Below 0 if its boxes have no series. */
  readonly degree: number;
  readonly scale: number;
}

function powersOf(base: number, last: number): Float64Array {
  const powers = new Float64Array(last + 1);
  for (let n = 0, power = 1; n <= last && power > NEGLIGIBLE; n++, power *= base) powers[n] = power;
  return powers;
}

function addPairs(
  series: HankelSeries,
  shape: Shape,
  pairs: PairList,
  sources: Points,
  targets: Points,
): void {
  loops().hankelPairs({ ...pairArguments(shape, pairs, sources, targets), ...series });
}

class PlaneOperators implements Operators<TransferList> {
  readonly rowSize: number;
  readonly #k: Complex;
  readonly #options: OperatorOptions;
  readonly #context: TaskContext;
  readonly #starts: Int32Array;
  readonly #levels: readonly Level[];
  /** To the last digit, since the terms of a series cancel. */
  readonly #hankel: HankelSeries;

  constructor(k: Complex, options: OperatorOptions, context: TaskContext) {
    const { spans, starts } = options.layout as RowLayout;
    this.rowSize = 2 * options.vectors;
    this.#k = k;
    this.#options = options;
    this.#context = context;
    this.#starts = starts;
    this.#hankel = hankelSeries(k.re, k.im, 0);
    this.#levels = spans.map((span, level) => {
      const side = options.size * 0.5 ** level;
      return { side, degree: (span - 1) >> 1, scale: Math.min(1, complex.abs(k) * side) };
    });
  }

  #seriesIn(table: Float64Array, level: Level, degree = level.degree): SeriesTable {
    const [starts, rowSize, length] = [this.#starts, this.rowSize, 4 * level.degree + 2];
    return { table, degree, middleOf: (row, v) => starts[row] * rowSize + v * length + 2 * level.degree };
  }

  #isDiagonal({ side, degree }: Level): boolean {
    return isDiagonal(this.#k, this.#options.order, side, degree);
  }

  #pointStep(level: Level, isOutgoing: boolean, table: Float64Array, width: number): PointStep {
    const waves = { ...this.#hankel, scale: level.scale, isOutgoing };
    return {
      waves,
      series: this.#seriesIn(table, level),
      vectors: this.#options.vectors,
      hasDerivatives: width > 2,
    };
  }

  /** The groups of each level whose boxes have series. */
  #byLevel(all: PointGroups): LevelGroups[] {
    return groupsByLevel(all, 2, this.#options.size).filter(({ level }) => this.#levels[level].degree >= 0);
  }

  #form(all: PointGroups, isOutgoing: boolean, sources: Points, table: Float64Array): void {
    for (const groups of this.#byLevel(all)) {
      const step = this.#pointStep(
        this.#levels[groups.level],
        isOutgoing,
        table,
        this.#options.strengthWidth,
      );
      formSeries(step, groups, sources, this.#context);
    }
  }

  #evaluate(all: PointGroups, isOutgoing: boolean, table: Float64Array, targets: Points): void {
    for (const groups of this.#byLevel(all)) {
      const step = this.#pointStep(this.#levels[groups.level], isOutgoing, table, this.#options.fieldWidth);
      evaluateSeries(step, groups, targets, this.#context);
    }
  }

  #betweenLevels(
    { level, octant, children, parents }: Lineage,
    table: Float64Array,
    isUpward: boolean,
  ): void {
    const [parent, child] = [this.#levels[level - 1], this.#levels[level]];
    if (parent.degree < 0) return;
    const order = parent.degree + child.degree;
    const [x, y] = [octant & 1, octant >> 1].map((bit) => (isUpward ? 0.5 - bit : bit - 0.5) * child.side);
    const waves = cylindricalWaves({ ...this.#hankel, order, scale: parent.scale, isOutgoing: false }, x, y);
    const shift = { waves, sources: isUpward ? children : parents, targets: isUpward ? parents : children };
    const [from, to] = (isUpward ? [child, parent] : [parent, child]).map((one) =>
      this.#seriesIn(table, one),
    );
    const ends = { from, to, vectors: this.#options.vectors };
    if (this.#isDiagonal(parent)) return shiftSignatures([shift], ends, this.#context);

    // The weights make up for the scales of the two series, and for the parent's on the waves of the shift.
    const ratios = Float64Array.from(
      { length: child.degree + 1 },
      (_, n) => (child.scale / parent.scale) ** n,
    );
    const powers = powersOf(parent.scale, 2 * order);
    const weight: Weight = isUpward
      ? (l, n, gap) => ratios[n] * powers[n + gap - l]
      : (l, n, gap) => ratios[l] * powers[l + gap - n];
    shiftByMatrix(shift, weight, ends, this.#context);
  }

  /** A run of a list, for series of this degree. */
  #transfer({ offset, sources, targets }: Run, { side, scale }: Level, degree: number): Shift {
    const [x, y] = this.#options.shifts[offset];
    const kind = { ...this.#hankel, order: 2 * degree, scale, isOutgoing: true };
    return { waves: cylindricalWaves(kind, x * side, y * side), sources, targets };
  }

  m2l(list: TransferList, multipoles: Float64Array, locals: Float64Array): void {
    const { order, shifts, vectors } = this.#options;
    const level = this.#levels[list.level];
    if (level.degree < 0) return;
    const endsUpTo = (degree: number): Ends => ({
      from: this.#seriesIn(multipoles, level, degree),
      to: this.#seriesIn(locals, level, degree),
      vectors,
    });
    if (this.#isDiagonal(level)) {
      const transfers = runsOf(list).map((run) => this.#transfer(run, level, level.degree));
      return shiftSignatures(transfers, endsUpTo(level.degree), this.#context);
    }

    const powers = powersOf(level.scale, 2 * level.degree);
    const weight: Weight = (l, n, gap) => powers[l + n - gap];
    for (const run of runsOf(list)) {
      // Boxes that are farther apart need fewer terms.
      const distance = Math.hypot(...shifts[run.offset].map((steps) => Math.max(Math.abs(steps) - 0.5, 0)));
      const degree = Math.min(level.degree, degreeFor(this.#k, order, level.side, distance));
      shiftByMatrix(this.#transfer(run, level, degree), weight, endsUpTo(degree), this.#context);
    }
  }

  m2m(lineage: Lineage, multipoles: Float64Array): void {
    this.#betweenLevels(lineage, multipoles, true);
  }

  l2l(lineage: Lineage, locals: Float64Array): void {
    this.#betweenLevels(lineage, locals, false);
  }

  p2m(groups: PointGroups, sources: Points, multipoles: Float64Array): void {
    this.#form(groups, false, sources, multipoles);
  }

  p2l(groups: PointGroups, sources: Points, locals: Float64Array): void {
    this.#form(groups, true, sources, locals);
  }

  m2p(groups: PointGroups, multipoles: Float64Array, targets: Points): void {
    this.#evaluate(groups, true, multipoles, targets);
  }

  l2p(groups: PointGroups, locals: Float64Array, targets: Points): void {
    this.#evaluate(groups, false, locals, targets);
  }

  p2p(pairs: PairList, sources: Points, targets: Points): void {
    const series = hankelSeries(this.#k.re, this.#k.im, pairTolerance(this.#options.order));
    addPairs(series, this.#options, pairs, sources, targets);
  }
}

/** (i/4) H₀(kr) in two dimensions. */
export function planeHelmholtz(k: Complex): KernelMathematics {
  const wavelength = (2 * Math.PI) / complex.abs(k);
  return {
    ...helmholtzTraits(k, 2),
    factor: 1,
    smallestSide: SMALLEST_SIDE,
    orderFor,
    costs: (order) => costsAt(k, order, wavelength / 100),
    wideband: {
      wavelength,
      span: (order, side) => Math.max(2 * degreeFor(k, order, side) + 1, 0),
      costs: (order, side) => costsAt(k, order, side),
    },
    operators: (options, context) => new PlaneOperators(k, options, context),
    directSum: (shape, pairs, sources, targets) =>
      addPairs(hankelSeries(k.re, k.im, 0), shape, pairs, sources, targets),
  };
}
