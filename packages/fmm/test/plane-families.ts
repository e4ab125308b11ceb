import { seededRandom } from "@farfield/core/internal";

const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
const onCircle = (random, radius) => polar(radius, 2 * Math.PI * random());
const inSquare = (random, side = 1, [x, y] = [0, 0]) => [
  x + side * (random() - 0.5),
  y + side * (random() - 0.5),
];
/** A disc whose density falls as (1 + r²)^−2, cut at 100 radii. */
const inPlummer = (random) => onCircle(random, Math.sqrt(1 / (1 - 0.9999 * random()) - 1));
const onGrid = (_, i, count) => [
  i % Math.ceil(Math.sqrt(count)),
  Math.floor(i / Math.ceil(Math.sqrt(count))),
];

function drawn(count, seed, place) {
  const random = seededRandom(seed);
  return new Float64Array(Array.from({ length: count }, (_, i) => place(random, i, count)).flat());
}

export const randomValues = (count, seed) => drawn(count, seed, (random) => random() - 0.5);

const family =
  (place, { charge = undefined, target = undefined } = {}) =>
  (count, seed) => ({
    sources: drawn(count, seed, place),
    charges: charge ? drawn(count, seed, charge) : randomValues(count, seed + 500),
    ...(target && { targets: drawn(count / 2, seed + 1, target) }),
  });

const square = (random) => inSquare(random);
const circle = (random) => onCircle(random, 0.5);

/** Neutral groups of three atoms on a sunflower's spiral. */
function inGlobule(random, i) {
  const [x, y] = polar(1.8 * Math.sqrt(Math.floor(i / 3)), 2.4 * Math.floor(i / 3));
  const [dx, dy] = onCircle(random, i % 3 === 0 ? 0 : 1);
  return [x + dx, y + dy];
}
const neutral = (_, i) => (i % 3 === 0 ? -0.8 : 0.4);

/** Inputs in the plane by name, each a function of a size, which is a multiple of 6, and a seed. */
export const planeFamilies = {
  square: family(square),
  circle: family(circle),
  "a thin ellipse": family((random) => circle(random).map((x, axis) => (axis === 0 ? x : 0.05 * x))),
  plummer: family(inPlummer),
  grid: family(onGrid),
  "tight clusters": family((random, i) =>
    inPlummer(random).map((x, axis) => polar(0.5, i % 6)[axis] + x * 10 ** -(2 + (i % 6))),
  ),
  "a corner refined to 1e-12": family((random, i) => polar(1e-12 ** random(), (i % 2) * (Math.PI / 2))),
  "a neutral globule": family(inGlobule, { charge: neutral }),
  "equal masses": family(inPlummer, { charge: () => 1 }),
  "equal charges on a grid": family(onGrid, { charge: () => 1 }),
  "one heavy body": family(square, { charge: (_, i) => (i === 7 ? 1 : 1e-9) }),
  "targets inside": family(square, { target: circle }),
  "targets far outside": family(square, { target: (random) => inSquare(random, 2, [40, -9]) }),
  "targets all around": family(square, { target: (random) => onCircle(random, 10) }),
  "targets around a neutral globule": family(inGlobule, {
    charge: neutral,
    target: (random, _, count) => onCircle(random, 4 * Math.sqrt(count)),
  }),
  "targets inside a charged ring": family(circle, {
    charge: () => 1,
    target: (random) => inSquare(random, 0.4),
  }),
  "two specks in a wide box": (count, seed) => {
    const [from, to] = [0, 1].map((k) => inSquare(seededRandom(seed + 2000 + k)));
    const place = (random, i) => (i < 2 ? [i - 0.5, i - 0.5] : inSquare(random, 1e-4, from));
    return family(place, { target: (random) => inSquare(random, 1e-4, to) })(count, seed);
  },
};

/** The same charges, all turned by one angle, so that what cancelled still does. */
export const withComplexCharges = (input) => ({
  ...input,
  charges: new Float64Array([...input.charges].flatMap((q) => polar(q, 1))),
});

export const withPlaneDipoles = (input, seed) => ({
  ...input,
  dipoles: randomValues(input.sources.length, seed + 3000),
});
