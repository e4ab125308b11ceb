import type { Numbers } from "@farfield/core";
import { toValues } from "@farfield/core/internal";
import { allocate } from "../../memory.js";
import { periodicAnalysis, periodicSynthesis } from "../../transforms/periodic.js";
import { addProduct, blocksOf, entriesIn, isCirculant, transposeTelescope, type Telescope } from "./block.js";
import { compressCirculant } from "./compress-circulant.js";
import { checkSameBasis, denseOf, thresholdOf } from "../operator.js";
import type { Operator, ThresholdOptions } from "../operator.js";
import { levelStart, type PeriodicBasis } from "../periodic-basis.js";
import { standardForm, standardProduct } from "../standard/standard-form.js";
import { standardize } from "./standardize.js";

export interface NonStandardForm extends Operator {
  readonly basis: PeriodicBasis;
  readonly telescope: Telescope;
}

export function isNonStandard(operator: Operator): operator is NonStandardForm {
  return "telescope" in operator;
}

function isConvolution(operator: Operator): operator is NonStandardForm {
  return isNonStandard(operator) && blocksOf(operator.telescope).every(isCirculant);
}

/** Fresh memory costs as much as a short stencil does, so the operators on a basis share and keep theirs: 2N doubles. */
const workspaces = new WeakMap<PeriodicBasis, Float64Array>();

function workspaceOf(basis: PeriodicBasis): Float64Array {
  const workspace = workspaces.get(basis) ?? allocate(2 * basis.size);
  workspaces.set(basis, workspace);
  return workspace;
}

/** Down the pyramid, d̂ = A d + B s on each level. On the way back, Γ d joins the averages of the image. */
function applyTelescope(
  basis: PeriodicBasis,
  { scales, coarsest }: Telescope,
  x: Float64Array,
): Float64Array {
  const { size, wavelet, levels } = basis;
  const workspace = workspaceOf(basis);
  const result = allocate(size);
  const byLevel = (values: Float64Array): Float64Array[] =>
    scales.map((_, k) => values.subarray(levelStart(size, k + 1), levelStart(size, k + 2)));
  // The details are spent by the time that the last synthesis overwrites them.
  const [s, d, dHat] = [workspace, result, workspace.subarray(size)].map(byLevel);

  scales.forEach(({ alpha, beta }, k) => {
    periodicAnalysis(wavelet, k === 0 ? x : s[k - 1], s[k], d[k]);
    addProduct(alpha, d[k], dHat[k].fill(0));
    addProduct(beta, s[k], dHat[k]);
  });
  const lastAverages = s[levels - 1].slice();
  addProduct(coarsest, lastAverages, s[levels - 1].fill(0));
  for (let k = levels - 1; k >= 0; k--) {
    addProduct(scales[k].gamma, d[k], s[k]);
    periodicSynthesis(wavelet, s[k], dHat[k], k === 0 ? result : s[k - 1]);
  }
  return result;
}

/** The factors' errors are rough, and a product that tried to keep them would not be sparse. */
const PRODUCT_SLACK = 4;

/** A product of convolutions is one too, and its first column says which. */
function multiply(left: NonStandardForm, right: Operator, options?: ThresholdOptions): Operator {
  checkSameBasis("right", right, left.basis);
  if (!isConvolution(right) || !blocksOf(left.telescope).every(isCirculant)) {
    return standardProduct(left, right, options);
  }
  const impulse = new Float64Array(left.size).fill(1, 0, 1);
  const eps = PRODUCT_SLACK * (left.telescope.eps + right.telescope.eps);
  const column = left.apply(right.apply(impulse));
  return fromTelescope(
    left.basis,
    compressCirculant(left.basis, column, { eps, threshold: thresholdOf(options) }),
  );
}

/** The operator with these blocks. Applying it costs O(N) times their bandwidth. */
export function fromTelescope(basis: PeriodicBasis, telescope: Telescope): NonStandardForm {
  const { size } = basis;
  const apply = (samples: Numbers): Float64Array =>
    applyTelescope(basis, telescope, toValues("samples", samples, size));
  const form: NonStandardForm = {
    size,
    basis,
    telescope,
    entryCount: blocksOf(telescope).reduce((count, block) => count + entriesIn(block), 0),
    apply,
    transpose: () => fromTelescope(basis, transposeTelescope(telescope)),
    product: (right, options) => multiply(form, right, options),
    toDense: () => denseOf(size, apply),
    toStandardForm: (options) => standardForm(basis, standardize(basis, telescope, thresholdOf(options))),
  };
  return form;
}
