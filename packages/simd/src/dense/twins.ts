import { columnSquares, divide, largest } from "./columns.js";
import { copy, gather, scatterAdd, swap, swapRows } from "./moves.js";
import { reflect, rotate } from "./orthogonal.js";
import { product } from "./product.js";
import { choleskyPanel, substitute } from "./triangular.js";

export const denseTwins = {
  product,
  substitute,
  choleskyPanel,
  scatterAdd,
  gather,
  copy,
  swap,
  swapRows,
  divide,
  largest,
  columnSquares,
  reflect,
  rotate,
};

export type DenseLoops = typeof denseTwins;
