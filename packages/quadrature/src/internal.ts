export { extendedGauss, type ExtendedSystem } from "./generalized/extended.js";
