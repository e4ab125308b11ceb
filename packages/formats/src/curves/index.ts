export { readCurves, type CurveFile } from "./read-curves.js";
