export type { DenseMatrix, DenseMatrixInput } from "./dense/matrix.js";
