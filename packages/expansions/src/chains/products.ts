import { loops, type Chain, type Reals } from "@farfield/simd";

/** Some rows of a table, which is plain unless it is stored in strips. */
export interface Rows {
  readonly table: Reals;
  readonly rows: Int32Array;
  readonly strip?: number;
}

function multiply(chain: Chain, from: Rows, to: Rows, scale: number, accumulate: boolean): void {
  const { inputSize, outputSize, widest, program, entries } = chain;
  loops().applyChain({
    inputSize,
    outputSize,
    widest,
    program,
    entries,
    scale,
    accumulate,
    input: from.table,
    inputRows: from.rows,
    inputStrip: from.strip ?? inputSize,
    output: to.table,
    outputRows: to.rows,
    outputStrip: to.strip ?? outputSize,
  });
}

/** Each row of `to` becomes `scale` times the chain times its row of `from`. */
export function setProducts(chain: Chain, from: Rows, to: Rows, scale = 1): void {
  multiply(chain, from, to, scale, false);
}

/** The same, added to what is there. */
export function addProducts(chain: Chain, from: Rows, to: Rows, scale = 1): void {
  multiply(chain, from, to, scale, true);
}
