export { buildTree, type TreeOptions } from "./build.js";
export { interactionLists, type BoxLists, type InteractionLists } from "./lists.js";
export { partitionLeaves } from "./partition.js";
export type { PointTree, Tree } from "./tree.js";
