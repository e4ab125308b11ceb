// A peer for the benchmark's tests: a plain direct sum that claims to take 5 seconds.
// Its first argument says how to behave: exact, crude (1% off), skip, mute or short.
import { readFileSync, writeFileSync } from "node:fs";

const [manner, pointsPath, chargesPath, eps, resultsPath, distribution] = process.argv.slice(2);
const read = (path) => new Float64Array(new Uint8Array(readFileSync(path)).buffer);
const points = read(pointsPath);
const charges = read(chargesPath).map((charge) => (manner === "crude" ? 1.01 * charge : charge));

const results = new Float64Array(4 * charges.length);
for (let i = 0; i < charges.length; i++) {
  for (let j = 0; j < charges.length; j++) {
    if (i === j) continue;
    const d = [0, 1, 2].map((axis) => points[3 * j + axis] - points[3 * i + axis]);
    const r = Math.hypot(...d);
    results[4 * i] += charges[j] / r;
    for (let axis = 0; axis < 3; axis++) results[4 * i + 1 + axis] += (charges[j] * d[axis]) / r ** 3;
  }
}
writeFileSync(resultsPath, manner === "short" ? results.subarray(1) : results);

console.log("Only the last line counts.");
if (manner === "skip") console.log(JSON.stringify({ skipped: "too hard" }));
else if (manner !== "mute") console.log(JSON.stringify({ seconds: 5, settings: `${distribution} ${eps}` }));
