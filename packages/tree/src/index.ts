export type { Lists } from "@farfield/core/internal";
export { buildTree } from "./build.js";
export { interactionLists, type InteractionLists } from "./lists.js";
export { partitionLeaves } from "./partition.js";
export type { PointTree, Tree } from "./tree.js";
