export { alpertBasis, type AlpertBasis, type AlpertBasisOptions } from "./basis.js";
export { compressOperator, type CompressOptions } from "./compress.js";
export { operatorPower, type PowerOptions } from "./power.js";
export { schulzInverse, type SchulzOptions } from "./schulz.js";
