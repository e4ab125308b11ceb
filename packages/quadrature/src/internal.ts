export { legendreValues } from "./classical/legendre.js";
export { extendedGauss, type ExtendedSystem } from "./generalized/extended.js";
export { checkInterval, type Interval } from "./rule.js";
