import { seededRandom } from "@farfield/core/internal";
import { distributions } from "../src/distributions.js";

const from = (name) => (count, seed) => {
  const { points, charges } = distributions[name](count, seed);
  return { sources: points, charges };
};
const cube = from("cube");
const moved = (points, scale, offset) => points.map((x, k) => scale * x + offset[k % 3]);

/** Balls of radii from 0.1 down to 1e-6. */
function clusters(count, seed) {
  const random = seededRandom(seed + 1000);
  const { sources, charges } = from("plummer")(count, seed);
  const balls = Array.from({ length: 6 }, (_, b) => ({
    center: [random(), random(), random()],
    radius: 10 ** -(b + 2),
  }));
  return {
    charges,
    sources: sources.map(
      (x, k) => balls[Math.floor(k / 3) % 6].center[k % 3] + x * balls[Math.floor(k / 3) % 6].radius,
    ),
  };
}

/** A globule of neutral groups of three atoms, at the density of matter and in ångströms. */
function neutral(count, seed) {
  const random = seededRandom(seed);
  const radius = Math.cbrt((10 * count * 3) / (4 * Math.PI));
  const sources = [];
  const charges = [];
  while (charges.length < count) {
    const site = [random(), random(), random()].map((x) => radius * (2 * x - 1));
    if (Math.hypot(...site) > radius) continue;
    sources.push(...site);
    for (let atom = 0; atom < 2; atom++) {
      const bond = [random(), random(), random()].map((x) => x - 0.5);
      sources.push(...site.map((x, axis) => x + bond[axis] / Math.hypot(...bond)));
    }
    charges.push(-0.8, 0.4, 0.4);
  }
  return { sources: new Float64Array(sources), charges: new Float64Array(charges) };
}

/** Inputs by name, each a function of a size and a seed. */
export const families = {
  cube,
  sphere: from("sphere"),
  cylinder: from("cylinder"),
  plummer: from("plummer"),
  grid: from("grid"),
  "tight clusters": clusters,
  "a neutral globule": neutral,
  "equal masses": (count, seed) => ({
    ...from("plummer")(count, seed),
    charges: new Float64Array(count).fill(1),
  }),
  "equal charges on a grid": (count, seed) => ({
    ...from("grid")(count, seed),
    charges: new Float64Array(count).fill(1),
  }),
  "one heavy body": (count, seed) => ({
    ...cube(count, seed),
    charges: new Float64Array(count).fill(1e-9).with(seed, 1),
  }),
  "targets inside": (count, seed) => ({
    ...cube(count, seed),
    targets: from("sphere")(count / 2, seed + 1).sources,
  }),
  "targets far outside": (count, seed) => ({
    ...cube(count, seed),
    targets: moved(cube(count / 2, seed + 1).sources, 2, [40, -9, 23]),
  }),
  "targets all around": (count, seed) => ({
    ...cube(count, seed),
    targets: moved(from("sphere")(count / 2, seed + 1).sources, 20, [0, 0, 0]),
  }),
  "targets around a neutral globule": (count, seed) => ({
    ...neutral(count, seed),
    targets: moved(from("sphere")(count / 2, seed + 1).sources, 6 * Math.cbrt(count), [0, 0, 0]),
  }),
  "targets inside a charged shell": (count, seed) => ({
    sources: from("sphere")(count, seed).sources,
    charges: new Float64Array(count).fill(1),
    targets: moved(cube(count / 2, seed + 1).sources, 0.4, [0, 0, 0]),
  }),
  "two specks in a wide box": (count, seed) => {
    const random = seededRandom(seed + 2000);
    const speck = (points) => moved(points, 1e-4, [random(), random(), random()]);
    const { sources, charges } = cube(count, seed);
    sources.set(speck(sources));
    sources.set([0, 0, 0, 1, 1, 1]);
    return { sources, charges, targets: speck(cube(count / 2, seed + 1).sources) };
  },
};

export const withDipoles = (input, seed) => {
  const random = seededRandom(seed + 3000);
  return { ...input, dipoles: input.sources.map(() => random() - 0.5) };
};
