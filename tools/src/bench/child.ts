/** The process of one measurement: `child.js PROBE REQUEST` prints the probe's result as JSON. */
import type { Probes } from "./probes.js";

const start = performance.now();
await import("@farfield/fmm");
const loadSeconds = (performance.now() - start) / 1000;

const { probes } = await import("./probes.js");
const [name, request] = process.argv.slice(2);
const result = await probes[name as keyof Probes](JSON.parse(request) as never);
console.log(JSON.stringify({ ...result, loadSeconds }));
