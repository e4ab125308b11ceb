export { openInput, type Input } from "../io/input.js";
export { memoryBytes } from "../limits.js";
export type { MatrixShape } from "./entries.js";
export { readMatrix } from "./read-matrix.js";
export { matrixEncoder } from "./write-matrix.js";
export { readVectors } from "../vectors/read-vectors.js";
export { rowsBetween, vectorsOfRows, type Vectors } from "../vectors/vectors.js";
export { vectorEncoder } from "../vectors/write-vectors.js";
