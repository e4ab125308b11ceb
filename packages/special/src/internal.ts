export { debyeMonotonic, debyeOscillating } from "./bessel/debye.js";
export * as complex from "./complex.js";
export { EULER_GAMMA, factorial } from "./gamma.js";
export * from "./precision/binary.js";
export * as dd from "./precision/double-double.js";
export type { DoubleDouble } from "./precision/double-double.js";
export * from "./precision/elementary.js";
export * from "./precision/fixed-point.js";
export * from "./precision/zeta.js";
