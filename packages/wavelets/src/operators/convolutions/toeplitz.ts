import { wrap } from "@farfield/core/internal";
import { compositeOperator, type Composition } from "../composite.js";
import { compressCirculant } from "../non-standard/compress-circulant.js";
import type { Grid } from "../grid.js";
import { fromTelescope } from "../non-standard/non-standard-form.js";
import type { Operator } from "../operator.js";
import { basisOf } from "../periodic-basis.js";

function leadingCorner(operator: Operator, size: number): Composition {
  let padded: Float64Array | undefined;
  return {
    entryCount: operator.entryCount,
    apply(x) {
      padded ??= new Float64Array(operator.size);
      padded.set(x);
      return operator.apply(padded).slice(0, size);
    },
    transpose: () => leadingCorner(operator.transpose(), size),
  };
}

/** The matrix t(i - j), as the corner of a circulant whose period is too long for anything to wrap around. */
export function toeplitzOperator({ basis, eps }: Grid, t: (l: number) => number): Operator {
  const period = 2 ** Math.ceil(Math.log2(2 * basis.size));
  const column = new Float64Array(period);
  for (let l = 1 - basis.size; l < basis.size; l++) column[wrap(l, period)] = t(l);
  const longer = basisOf({ wavelet: basis.wavelet, size: period });
  const circulant = fromTelescope(longer, compressCirculant(longer, column, { eps }));
  return compositeOperator(basis, leadingCorner(circulant, basis.size));
}
