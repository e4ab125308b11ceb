export { graphOfPattern, type Graph } from "./ordering/graph.js";
export { maximumProductMatching } from "./ordering/matching.js";
export { orderGraph } from "./ordering/order.js";
export { symbolicAnalysis } from "./symbolic/analysis.js";
export { isSavedFactor } from "./factor/saved.js";
export { factorizationTasks } from "./methods.js";
export { analyzeInStrips } from "./multifrontal/analysis.js";
