import type { Numbers } from "@farfield/core";
import { checkFunction, checkInteger, checkOptions, toValues } from "@farfield/core/internal";
import type { Basis } from "../operators/operator.js";
import { CosineTransform } from "./cosine-transform.js";
import { edgesOf, fold, toLengths, type Bell, type Edge } from "./windows.js";

export interface LocalCosineOptions {
  /** The samples in one period, N. */
  readonly size: number;
  /** How many, of nearly equal lengths, or the length of each. The default is √N of them. */
  readonly windows?: number | Numbers;
  /** The default is sin(π/4 (1 + sin(πt/2))). */
  readonly bell?: Bell;
}

/** A window's coefficients take the places of its samples, in the order of their frequencies. */
export interface LocalCosineBasis extends Basis {
  /** The length of each. */
  readonly windows: readonly number[];
}

const MAX_SIZE = 2 ** 30;

const sineBell: Bell = (t) => Math.sin((Math.PI / 4) * (1 + Math.sin((Math.PI / 2) * t)));

/** The change of basis, in place and with no checks. */
export class LocalCosines {
  readonly size: number;
  readonly lengths: readonly number[];
  readonly edges: readonly Edge[];
  readonly #transforms: readonly CosineTransform[];

  constructor(options: LocalCosineOptions) {
    const { bell = sineBell } = options;
    checkFunction("bell", bell);
    this.size = checkInteger("size", options.size, 1, MAX_SIZE);
    this.lengths = toLengths(options.windows ?? Math.round(Math.sqrt(this.size)), this.size);
    this.edges = edgesOf(this.lengths, bell);
    this.#transforms = [...new Set(this.lengths)].map((length) => {
      const starts = this.edges.filter((_, i) => this.lengths[i] === length).map(({ at }) => at);
      return new CosineTransform(length, starts);
    });
  }

  forward(values: Float64Array): Float64Array {
    for (const edge of this.edges) fold(values, edge, 1);
    for (const transform of this.#transforms) transform.run(values);
    return values;
  }

  inverse(values: Float64Array): Float64Array {
    for (const transform of this.#transforms) transform.run(values);
    for (const edge of this.edges) fold(values, edge, -1);
    return values;
  }

  toBasis(): LocalCosineBasis {
    const { size } = this;
    return {
      size,
      windows: [...this.lengths],
      forward: (samples) => this.forward(new Float64Array(toValues("samples", samples, size))),
      inverse: (coefficients) => this.inverse(new Float64Array(toValues("coefficients", coefficients, size))),
    };
  }
}

/**
 * The orthonormal basis b(j) √(2/m) cos(π(k + ½)(j − a + ½)/m) of periodic samples, for each window of m samples from
 * a on with its bell b, and each k below m (Coifman and Meyer 1991). A transform costs O(N log m).
 */
export function localCosineBasis(options: LocalCosineOptions): LocalCosineBasis {
  checkOptions("options", options, ["size", "windows", "bell"]);
  return new LocalCosines(options).toBasis();
}
