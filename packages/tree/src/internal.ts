export * from "./bounds.js";
export * from "./build.js";
export * from "./lists.js";
export * from "./merged-lists.js";
export * from "./neighbours.js";
export * from "./partition.js";
export * from "./tree.js";
export { waveShifts } from "./wave-groups.js";
export { specimens } from "./specimens.js";
