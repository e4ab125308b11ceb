// Random points in a box and proxy points for all that is far from it, weighted so that the kernel's entries between
// them are about 1. One absolute tolerance then bounds the relative error of each field at each distance.
import { FarfieldError } from "@farfield/core";
import { seededRandom, type Random } from "@farfield/core/internal";
import type { Points, Shape } from "../operators.js";
import type { Way } from "./basis.js";
import { addFields, type PointKernel } from "./point-kernel.js";

/** The gradient's errors peak in the corners, where the sample is dense, and count less than this suggests. */
const GRADIENT_WEIGHT = 0.3;
/** No entry is so large beside the tolerance that its rounding would matter. */
const ROUNDING = 2e-14;
/**
 * Beyond the smallest box, what falls off faster than this power of the distance is matched only as if it did not.
 * A kernel that states a decay length accepts that early. Otherwise even Lennard-Jones's twelfth power is matched in full.
 */
const FALLOFF = { stated: 4, unknown: 13 };
const NEGLIGIBLE = 1e-250;
const SAMPLES_IN_AN_OCTAVE = 12;

export interface Scales {
  /** Of the box. */
  readonly side: number;
  /** How often it can be doubled within the root, and halved within the tree. */
  readonly above: number;
  readonly below: number;
}

export interface Sample {
  readonly targets: Points;
  readonly sources: Points;
}

export class Sampler {
  readonly kernel: PointKernel;
  readonly shape: Shape;
  readonly tolerance: number;
  readonly side: number;
  readonly #above: number;
  readonly #random: Random = seededRandom(1);
  /** The sizes of the potential and the gradient at gaps of 1, 2, 4, … sides. */
  readonly #sizes: number[][];

  constructor(kernel: PointKernel, fieldWidth: number, tolerance: number, { side, above, below }: Scales) {
    this.kernel = kernel;
    this.shape = { vectors: 1, strengthWidth: kernel.widths.charge, fieldWidth };
    this.tolerance = tolerance;
    this.side = side;
    this.#above = above;
    const falloff = 0.5 ** (kernel.decayLength === undefined ? FALLOFF.unknown : FALLOFF.stated);
    const sizes = [[NEGLIGIBLE, NEGLIGIBLE]];
    for (let octave = -below; octave <= above; octave++) {
      const nearer = sizes[sizes.length - 1];
      const found = this.#measure(side * 2 ** octave);
      sizes.push(found.map((size, k) => Math.max(size, falloff * nearer[k], NEGLIGIBLE)));
    }
    this.#sizes = sizes.slice(1 + below);
  }

  /** The size of the potential of a unit source at the least gap. */
  get nearSize(): number {
    return this.#sizes[0][0];
  }

  /** What brings each of the fields at the least gap to the size of the potential. */
  get fieldWeights(): number[] {
    const [potential, gradient] = this.#sizes[0];
    return this.#byField(1, gradient > NEGLIGIBLE ? (GRADIENT_WEIGHT * potential) / gradient : this.side);
  }

  #byField(potential: number, gradient: number): number[] {
    return Array.from({ length: this.shape.fieldWidth }, (_, k) =>
      k < this.kernel.widths.fields[0] ? potential : gradient,
    );
  }

  /** The largest potential and gradient of a unit source, at distances from r to 2r. */
  #measure(r: number): number[] {
    const { kernel, shape } = this;
    const positions: number[] = [];
    for (let i = 0; i < SAMPLES_IN_AN_OCTAVE; i++) {
      const direction = this.#mixture(kernel.dim);
      const distance = r * 2 ** (i / SAMPLES_IN_AN_OCTAVE);
      positions.push(...direction.map((x) => (x * distance) / Math.hypot(...direction)));
    }
    const fields = new Float64Array(SAMPLES_IN_AN_OCTAVE * shape.fieldWidth);
    const source = {
      positions: new Float64Array(kernel.dim),
      values: new Float64Array(this.#mixture(shape.strengthWidth)),
    };
    addFields(kernel, shape, source, { positions: new Float64Array(positions), values: fields });
    const largest = [0, 0];
    fields.forEach((field, k) => {
      const kind = Number(k % shape.fieldWidth >= kernel.widths.fields[0]);
      largest[kind] = Math.max(largest[kind], Math.abs(field));
    });
    if (largest.every(Number.isFinite)) return largest;
    const message = `the kernel ${kernel.name} overflows near a distance of ${r.toPrecision(2)}; expected finite values`;
    throw new FarfieldError("INVALID_ARGUMENT", message);
  }

  /** A random unit vector, of which no component is small. */
  #mixture(width: number): number[] {
    const parts = Array.from({ length: width }, () => this.#random() - 0.5).map(
      (x) => x + 0.25 * (x < 0 ? -1 : 1),
    );
    const length = Math.hypot(...parts);
    return parts.map((x) => x / length);
  }

  #sizeAt(gap: number, kind: number): number {
    const octave = Math.min(Math.floor(Math.log2(gap)), this.#above - 1);
    const part = Math.log2(gap) - octave;
    return this.#sizes[octave][kind] ** (1 - part) * this.#sizes[octave + 1][kind] ** part;
  }

  /** Dense towards the faces, with some on them, as that is where interpolation is hardest. */
  #inside(): number[] {
    const coordinate = (): number => Math.max(-0.5, Math.min(0.5, 0.54 * Math.cos(Math.PI * this.#random())));
    return Array.from({ length: this.kernel.dim }, () => this.side * coordinate());
  }

  /** In sides: half the proxies are as near as far points come, and the others thin out towards the root's size. */
  #gap(): number {
    const choice = this.#random();
    if (choice < (this.kernel.dim === 1 ? 0.05 : 0.5)) return 1;
    return 2 ** (choice < 0.8 ? 2 * this.#random() ** 2 : this.#above * this.#random() ** 2);
  }

  /** On the surface of a cube, and denser at the middle of its faces, which is nearest. */
  #outside(gap: number): number[] {
    const { dim } = this.kernel;
    const face = Math.floor(2 * dim * this.#random());
    return Array.from({ length: dim }, (_, axis) => {
      const t = 2 * this.#random() - 1;
      const coordinate = axis === face >> 1 ? 1 - 2 * (face & 1) : t * (0.7 + 0.3 * t * t);
      return coordinate * (gap + 0.5) * this.side;
    });
  }

  /** The inverse of the size that a far source's fields are matched to. One weight must do for all of them. */
  #farWeight(gap: number): number {
    const kinds = this.#sizes[0][1] > NEGLIGIBLE ? [0, 1] : [0];
    const sizes = kinds.map((kind) => this.#sizeAt(gap, kind) / this.#sizes[0][kind]);
    const size = Math.max(Math.min(...sizes), (Math.max(...sizes) * ROUNDING) / this.tolerance);
    return 1 / (size * this.nearSize);
  }

  #points(count: number, make: () => readonly [position: number[], weights: number[]]): Points {
    const [positions, values]: number[][] = [[], []];
    for (let i = 0; i < count; i++) {
      const [position, weights] = make();
      positions.push(...position);
      values.push(...this.#mixture(weights.length).map((part, k) => part * weights[k]));
    }
    return { positions: new Float64Array(positions), values: new Float64Array(values) };
  }

  /** `count` targets and as many sources, each with its own mixture of components. The sources are inside if outgoing. */
  sample(way: Way, count: number): Sample {
    const strengths = (weight: number): number[] => new Array<number>(this.shape.strengthWidth).fill(weight);
    const own = way === "outgoing" ? strengths(1) : this.fieldWeights;
    const inner = this.#points(count, () => [this.#inside(), own]);
    const outer = this.#points(count, () => {
      const gap = this.#gap();
      if (way === "incoming") return [this.#outside(gap), strengths(this.#farWeight(gap))];
      return [
        this.#outside(gap),
        this.#byField(1 / this.#sizeAt(gap, 0), GRADIENT_WEIGHT / this.#sizeAt(gap, 1)),
      ];
    });
    return way === "outgoing" ? { targets: outer, sources: inner } : { targets: inner, sources: outer };
  }
}
