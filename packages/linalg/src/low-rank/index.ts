export * from "./interpolate.js";
export * from "./pivoted-cholesky.js";
export { normSteps } from "./spectral-norm.js";
export * from "./workspace.js";
