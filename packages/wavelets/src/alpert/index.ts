export { alpertBasis, type AlpertBasis, type AlpertBasisOptions } from "./basis.js";
export { compressOperator, type CompressOptions } from "./compress.js";
export { fredholm, type FredholmOptions, type FredholmSolution, type FredholmSolver } from "./fredholm.js";
export { operatorPower, type PowerOptions } from "./power.js";
export { schulzInverse, type SchulzOptions } from "./schulz.js";
