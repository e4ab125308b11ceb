export { openParticles } from "./open-particles.js";
export type { ParticleOptions, Particles } from "./particles.js";
export { createTableWriter, type TableLayout, type TableWriter } from "./table-writer.js";
