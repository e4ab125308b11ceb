import { seededRandom } from "@farfield/core/internal";
import { mathematicsOf, type Kernel } from "@farfield/expansions/internal";
import { addAllPairs } from "./sum/direct.js";

/** Processors and versions of Node may differ in the digits beyond these. */
const DIGITS = 8;
/** The kernel is tried at distances from 2^-OCTAVES to 2^OCTAVES. */
const OCTAVES = 40;

function describe(kernel: Kernel): unknown[] {
  const { dim, widths, factor, isSingular, decayLength, smallestSide } = mathematicsOf(kernel);
  const shape = {
    vectors: 1,
    strengthWidth: widths.charge,
    fieldWidth: widths.fields.reduce((sum, width) => sum + width),
  };
  const random = seededRandom(1);
  const source = {
    positions: new Float64Array(dim),
    values: Float64Array.from({ length: widths.charge }, random),
  };
  const samples = Array.from({ length: 4 * OCTAVES }, (_, k) => {
    const positions = Float64Array.from({ length: dim }, () => (2 * random() - 1) * 2 ** (k / 2 - OCTAVES));
    const values = new Float64Array(shape.fieldWidth);
    try {
      addAllPairs(kernel, shape, source, { positions, values });
    } catch {
      // A kernel need not be defined at distances that its sums never meet.
      return null;
    }
    return Array.from(values, (value) => value.toPrecision(DIGITS));
  });
  return [dim, widths, factor, isSingular, decayLength, smallestSide, samples];
}

/** The kernel's settings, and its values at many offsets. It tells kernels apart whose difference is not in their text. */
export function fingerprintOf(kernel: Kernel): string {
  const inEach = (kernel.dim === undefined ? [1, 2, 3] : [kernel.dim]).map((dim) => {
    try {
      return describe({ ...kernel, dim });
    } catch {
      return `not in ${dim} dimensions`;
    }
  });
  return JSON.stringify(inEach);
}
