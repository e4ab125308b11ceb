export { extendedGauss, type ExtendedSystem } from "./generalized/extended.js";
export { checkInterval, type Interval } from "./rule.js";
