// A stack of two materials: its effective conductivity, and the frequencies of sound that it stops.
import { layeredMedium, reduceLinearOde } from "farfield/multiscale";
import { lines, plot } from "./plot.js";

/** @param {number} z */
const isSoft = (z) => z % 1 < 0.3;

// With the heat flux j, steady conduction is T' = -j/k and j' = 0.
/** @param {number} z */
const conductivity = (z) => (isSoft(z) ? 0.2 : 50);
/** @param {number} z */
const A = (z) => [
  [0, -1 / conductivity(z)],
  [0, 0],
];
const [effective] = reduceLinearOde({ A, interval: [0, 20] }).homogenize();
console.log("Effective conductivity:", (-1 / effective.A.values[1]).toFixed(6));
console.log("Harmonic mean:", (1 / (0.3 / 0.2 + 0.7 / 50)).toFixed(6));

const medium = layeredMedium({
  density: (z) => (isSoft(z) ? 1 : 2),
  stiffness: (z) => (isSoft(z) ? 1 : 4),
  eps: 1e-5,
});
for (const [from, to] of medium.stopBands([0, 14]))
  console.log("Stop band:", from.toFixed(4), "to", to.toFixed(4));

const frequencies = Array.from({ length: 281 }, (_, i) => i / 20);
const waves = frequencies.map(medium.dispersion);
const curves = {
  "wave number": waves.map((wave) => wave.wavenumber),
  attenuation: waves.map((wave) => wave.attenuation),
};
const chart = lines({
  title: "Bloch waves in a layered medium",
  x: frequencies,
  xTitle: "frequency",
  curves,
});
await plot(process.argv[2] ?? "layered-medium.svg", chart);
