export * from "./interpolate.js";
export { normSteps } from "./spectral-norm.js";
export * from "./workspace.js";
