// Curve files have an entry of their own, so that other commands do not load them.
export { readCurves, type CurveFile } from "./read-curves.js";
