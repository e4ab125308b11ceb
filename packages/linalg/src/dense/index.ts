export * from "./matrix.js";
export * from "./view.js";
