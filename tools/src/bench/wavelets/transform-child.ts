/**
 * Our side of the `wavelets` benchmark. It takes "fresh" or "reused", for the memory of the results, and then a
 * peer's arguments. Like a peer it loads nothing but the transforms.
 */
import { readFile } from "node:fs/promises";
import { wavedec, waverec, type Decomposition } from "@farfield/wavelets";
import { timed } from "../harness/statistics.js";

const [memory, direction, signal, ...numbers] = process.argv.slice(2);
const [levels, calls, ...shape] = numbers.map(Number);
const values = new Float64Array((await readFile(signal)).buffer);
const options = { wavelet: "db4", mode: "periodization", levels, shape } as const;
const decomposition = direction === "inverse" ? wavedec(values, options) : undefined;

let earlierSignal: Float64Array | undefined;
let earlierBands: Decomposition | undefined;

function call(): Float64Array[] {
  if (decomposition) {
    const restored = waverec({ ...decomposition, into: earlierSignal });
    if (memory === "reused") earlierSignal = restored;
    return [restored];
  }
  const made = wavedec(values, { ...options, into: earlierBands });
  if (memory === "reused") earlierBands = made;
  return Object.values(made.bands);
}

const first = timed(call).seconds;
const { seconds } = timed(() => {
  for (let k = 0; k < calls; k++) call();
});
let checksum = 0;
for (const band of call()) for (let i = 0; i < band.length; i++) checksum += Math.abs(band[i]);
console.log(JSON.stringify({ seconds: seconds / calls, measures: { first, checksum } }));
