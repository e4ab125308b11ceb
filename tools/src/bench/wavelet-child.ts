/** Our side of the `wavelets` benchmark. It takes a peer's arguments, and like a peer loads nothing but the transforms. */
import { readFile } from "node:fs/promises";
import { wavedec, waverec } from "@farfield/wavelets";
import { timed } from "./statistics.js";

const [direction, signal, ...numbers] = process.argv.slice(2);
const [levels, calls, ...shape] = numbers.map(Number);
const values = new Float64Array((await readFile(signal)).buffer);
const options = { wavelet: "db4", mode: "periodization", levels, shape } as const;
const decomposition = direction === "inverse" ? wavedec(values, options) : undefined;

function call(): Float64Array[] {
  return decomposition ? [waverec(decomposition)] : Object.values(wavedec(values, options).bands);
}

const first = timed(call).seconds;
const { seconds } = timed(() => {
  for (let k = 0; k < calls; k++) call();
});
let checksum = 0;
for (const band of call()) for (let i = 0; i < band.length; i++) checksum += Math.abs(band[i]);
console.log(JSON.stringify({ seconds: seconds / calls, measures: { first, checksum } }));
