export { graphOfPattern, type Graph } from "./ordering/graph.js";
export { maximumProductMatching } from "./ordering/matching.js";
export { orderGraph } from "./ordering/order.js";
export { symbolicAnalysis } from "./symbolic/analysis.js";
