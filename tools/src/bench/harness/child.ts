/** The process of one measurement: `child.js PROBE REQUEST` prints the probe's result as JSON. */
import { peakBytes } from "./peak-memory.js";
import { probes, type Probes } from "./probes.js";

const start = performance.now();
await import("@farfield/fmm");
const loadSeconds = (performance.now() - start) / 1000;

const [name, request] = process.argv.slice(2);
const probe = await probes[name as keyof Probes]();
const result = await probe(JSON.parse(request) as never);
// A probe that goes on to check its result reads the peak itself, before that.
console.log(JSON.stringify({ peakBytes: peakBytes(), ...result, loadSeconds }));
