import type { Numbers } from "@farfield/core";
import type { SparseMatrix } from "@farfield/linalg";
import { multiplyInto, transposed } from "@farfield/linalg/internal";
import { allocate } from "../../memory.js";
import {
  checkSameBasis,
  denseOf,
  thresholdOf,
  type Basis,
  type Operator,
  type StandardForm,
  type ThresholdOptions,
} from "../operator.js";
import { thresholded, thresholdedProduct } from "./sparse.js";

/** The product of any two operators, through their standard forms. */
export function standardProduct(left: Operator, right: Operator, options?: ThresholdOptions): StandardForm {
  const threshold = thresholdOf(options);
  checkSameBasis("right", right, left.basis);
  const [a, b] = [left.toStandardForm().matrix, right.toStandardForm().matrix];
  return standardForm(left.basis, thresholdedProduct(a, b, threshold));
}

/** The operator Wᵀ · matrix · W. Applying it costs two transforms and one pass over the entries. */
export function standardForm(basis: Basis, matrix: SparseMatrix): StandardForm {
  const { size } = basis;
  const apply = (samples: Numbers): Float64Array => {
    const image = allocate(size);
    multiplyInto(matrix, basis.forward(samples), image);
    return basis.inverse(image);
  };
  const form: StandardForm = {
    size,
    basis,
    matrix,
    entryCount: matrix.values.length,
    apply,
    transpose: () => standardForm(basis, transposed(matrix)),
    product: (right, options) => standardProduct(form, right, options),
    toDense: () => denseOf(size, apply),
    toStandardForm(options) {
      const threshold = thresholdOf(options);
      return threshold === 0 ? form : standardForm(basis, thresholded(matrix, threshold));
    },
  };
  return form;
}
