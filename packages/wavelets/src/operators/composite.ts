import type { Numbers } from "@farfield/core";
import { toValues } from "@farfield/core/internal";
import { denseOf, thresholdOf, type Basis, type Operator, type StandardForm } from "./operator.js";
import { buildColumns } from "./standard/sparse.js";
import { standardForm, standardProduct } from "./standard/standard-form.js";

/** A linear map that is put together from other operators. Its vectors are checked, and must not be modified. */
export interface Composition {
  readonly entryCount: number;
  readonly apply: (x: Float64Array) => Float64Array;
  readonly transpose: () => Composition;
  /** Its standard form, if it has a quicker way to it than N applications. */
  readonly standardize?: (threshold: number) => StandardForm;
}

/** The standard form from the image of each wavelet, in N applications. */
function probe({ basis, size, apply }: Operator, threshold: number): StandardForm {
  const unit = new Float64Array(size);
  const matrix = buildColumns(size, size, threshold, (builder, j) => {
    unit.fill(0)[j] = 1;
    basis.forward(apply(basis.inverse(unit))).forEach((value, i) => builder.add(i, value));
  });
  return standardForm(basis, matrix);
}

export function compositeOperator(basis: Basis, composition: Composition): Operator {
  const { size } = basis;
  const apply = (samples: Numbers): Float64Array => composition.apply(toValues("samples", samples, size));
  const operator: Operator = {
    size,
    basis,
    entryCount: composition.entryCount,
    apply,
    transpose: () => compositeOperator(basis, composition.transpose()),
    product: (right, options) => standardProduct(operator, right, options),
    toDense: () => denseOf(size, apply),
    toStandardForm: (options) => {
      const threshold = thresholdOf(options);
      return composition.standardize?.(threshold) ?? probe(operator, threshold);
    },
  };
  return operator;
}
