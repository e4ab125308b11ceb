// Particles and tables. Other kinds of file have entries in their own folders, so that a sum does not load them.
export { createOutput, writeWhole, type Output } from "./io/output.js";
export { countFrames, openParticles } from "./particles/open.js";
export type { Cell, ParticleOptions, Particles } from "./particles/particles.js";
export { createTableWriter, type TableLayout, type TableWriter } from "./table/write-table.js";
export { encodeRecords } from "./table/records.js";
export { readText } from "./text/read-text.js";
