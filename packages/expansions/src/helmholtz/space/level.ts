// The translations of boxes of one size. Each distance of list V goes by rotations or in diagonal form, whichever is
// cheaper of those that are stable. Tables are built when first needed, and never change a result.
import type { TaskContext } from "@farfield/core/internal";
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import { betweenLevels, multipoleToLocal, type AxialShift } from "./axial.js";
import { diagonalCost, rotationCost, transformCost } from "./costs.js";
import { octantFactors, signatureScales, transferFactors, type Factors } from "./diagonal.js";
import { degreeFor, NEAREST, stableBandwidth } from "./tuning.js";

/** The boxes in a list V: between the 27 of a plane and the 189 of a full volume. */
const TYPICAL_LIST = 60;
/** From this degree on, the matrices of a shift between levels take longer to build than interpolation's tables. */
const LEAST_INTERPOLATED = 40;

/** The offsets of list V that have no negative coordinate, the farthest first. The others are their mirror images. */
const OFFSETS = Array.from({ length: 64 }, (_, k) => [k & 3, (k >> 2) & 3, k >> 4])
  .filter((offset) => Math.max(...offset) >= NEAREST)
  .sort((a, b) => squaredLength(b) - squaredLength(a));

export function squaredLength([x, y, z]: readonly number[]): number {
  return x * x + y * y + z * z;
}

/** How `ringProducts` names the transfer function of an offset. */
export function factorCode(offset: readonly number[]): number {
  const image = OFFSETS.findIndex((one) => one.every((step, axis) => step === Math.abs(offset[axis])));
  return offset.reduce((code, step, axis) => code + (step < 0 ? 1 << axis : 0), 8 * image);
}

/** How often an offset and its mirror images occur on a surface. A box has a step of 3 on one side only. */
function frequency(offset: readonly number[]): number {
  return offset.reduce(
    (count, step) => count * (step === 0 || step === 3 ? 1 : 2),
    1 / Math.hypot(...offset),
  );
}

/** The offsets of one length. */
export interface Shell {
  readonly squaredDistance: number;
  /** Their part of a typical list. */
  readonly pairs: number;
  /** Far boxes need only the first terms of an expansion. */
  readonly degree: number;
  /** Undefined where the diagonal form is unstable. */
  readonly bandwidth: number | undefined;
}

function shellsOf(order: number, kappa: Complex, mostDegree: number): Shell[] {
  const total = (offsets: number[][]): number => offsets.reduce((sum, offset) => sum + frequency(offset), 0);
  return [...new Set(OFFSETS.map(squaredLength))].map((squaredDistance) => {
    const distance = Math.sqrt(squaredDistance);
    const own = OFFSETS.filter((offset) => squaredLength(offset) === squaredDistance);
    return {
      squaredDistance,
      pairs: (TYPICAL_LIST * total(own)) / total(OFFSETS),
      degree: Math.min(degreeFor(order, kappa, distance), mostDegree),
      bandwidth: stableBandwidth(order, kappa, distance),
    };
  });
}

/** The first `count` shells in diagonal form, and the rest by rotations. */
export interface Split {
  readonly count: number;
  /** Of the expansions that go to the grid, and of the grid. */
  readonly degree: number;
  readonly bandwidth: number;
  /** Of a typical list. It is infinite if a shell is unstable. */
  readonly cost: number;
}

function splitAt(shells: readonly Shell[], count: number): Split {
  const diagonal = shells.slice(0, count);
  const degree = Math.max(0, ...diagonal.map((shell) => shell.degree));
  const bandwidth = Math.max(degree, ...diagonal.map((shell) => shell.bandwidth ?? Infinity));
  const cost = shells.reduce(
    (sum, shell, k) => sum + shell.pairs * (k < count ? diagonalCost(bandwidth) : rotationCost(shell.degree)),
    count > 0 ? 2 * transformCost(degree, bandwidth) : 0,
  );
  return { count, degree, bandwidth, cost };
}

export class WaveLevel {
  /** The wavenumber times the side. */
  readonly kappa: Complex;
  readonly degree: number;
  /** The farthest first. */
  readonly shells: readonly Shell[];
  readonly split: Split;
  /** Whether its children's expansions come and go through signatures. */
  readonly interpolates: boolean;
  readonly scales: ReturnType<typeof signatureScales>;
  readonly #childDegree: number;
  readonly #shifts = new Map<number | "up" | "down", AxialShift>();
  #transfers: Factors | undefined;
  #octants: Factors | undefined;

  constructor(order: number, kappa: Complex) {
    this.kappa = kappa;
    this.degree = degreeFor(order, kappa);
    this.shells = shellsOf(order, kappa, this.degree);
    const splits = Array.from({ length: this.shells.length + 1 }, (_, count) => splitAt(this.shells, count));
    this.split = splits.reduce((best, split) => (split.cost < best.cost ? split : best));
    this.interpolates =
      this.degree >= LEAST_INTERPOLATED && this.shells.every(({ bandwidth }) => bandwidth !== undefined);
    this.scales = signatureScales(kappa, this.degree);
    this.#childDegree = degreeFor(order, complex.times(kappa, 0.5));
  }

  shiftAcross({ squaredDistance, degree }: Shell): AxialShift {
    return this.#shift(squaredDistance, () =>
      multipoleToLocal(this.kappa, Math.sqrt(squaredDistance), degree),
    );
  }

  /** From its children's multipoles, or to their locals. */
  shiftOfChildren(way: "up" | "down"): AxialShift {
    return this.#shift(way, () => betweenLevels(this.kappa, this.degree, this.#childDegree, way === "up"));
  }

  /** The transfer functions of the diagonal shells, as {@link factorCode} numbers them. */
  transfers(context: TaskContext): Factors {
    if (this.#transfers) return this.#transfers;
    const transfers = this.shells.slice(0, this.split.count).flatMap(({ squaredDistance, bandwidth = 0 }) =>
      OFFSETS.filter((offset) => squaredLength(offset) === squaredDistance).map((offset) => ({
        offset,
        bandwidth,
      })),
    );
    return (this.#transfers = transferFactors(this.kappa, this.split.degree, transfers, context));
  }

  octants(): Factors {
    return (this.#octants ??= octantFactors(this.kappa, this.degree, this.#childDegree));
  }

  #shift(key: number | "up" | "down", build: () => AxialShift): AxialShift {
    const shift = this.#shifts.get(key) ?? build();
    this.#shifts.set(key, shift);
    return shift;
  }
}
