export { isSavedFactor } from "./saved/format.js";
export { UNSTABLE } from "./factor/refinement.js";
export { factorizationTasks } from "./methods.js";
export { analyzeInStrips } from "./multifrontal/analysis.js";
export { structureOf, type FactorStructure } from "./symbolic/of-factor.js";
