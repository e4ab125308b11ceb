// The absolute errors of Tables 12 to 22, at n = 5, 10, 15, …

/** Tables 12 and 13, with the integrals over [0, 10] as printed. */
export const besselErrors = [
  [
    { name: "sin x", f: Math.sin, exact: 1.83907152907645, errors: "4.0529e-5 1.5543e-15" },
    {
      name: "-cos x",
      f: (x: number): number => -Math.cos(x),
      exact: 0.54402111088937,
      errors: "5.3319e-5 7.7716e-15",
    },
    { name: "x", f: (x: number): number => x, exact: 50, errors: "6.6365e-3 1.4921e-13" },
  ],
  [
    { name: "sin x", f: Math.sin, exact: 1.52512353028332, errors: "2.9513e-5 3.3307e-14" },
    {
      name: "1 - cos x",
      f: (x: number): number => 1 - Math.cos(x),
      exact: 5.22924912143076,
      errors: "2.6903e-4 2.4931e-12",
    },
    { name: "x", f: (x: number): number => x, exact: 21.0818510677892, errors: "3.7312e-3 1.9895e-13" },
  ],
];

/** Table 14. */
export const logErrors = [
  {
    name: "sin 17x",
    f: (x: number): number => Math.sin(17 * x),
    exact: (1 - Math.cos(17)) / 17,
    errors: "5.2026e-1 9.5617e-4 3.6739e-8 1.8893e-13 1.0131e-15 1.1102e-16",
  },
  {
    name: "x^45",
    f: (x: number): number => x ** 45,
    exact: 1 / 46,
    errors: "1.7768e-2 1.0575e-3 4.3573e-6 1.3637e-9 2.6222e-14 6.9389e-18",
  },
  {
    name: "-x^45 log x",
    f: (x: number): number => -(x ** 45) * Math.log(x),
    exact: 1 / 46 ** 2,
    errors: "1.2315e-4 8.1807e-5 9.2995e-7 5.6809e-10 1.8675e-14 3.7947e-19",
  },
];

/** Tables 15 to 22: sin 10x, x^25, and x^(25 + α) where that is not a copy of the rows above it. */
export const powerErrors = [
  {
    name: "2/3",
    alpha: 2 / 3,
    integral: "0.0375000",
    sine: "2.1922e-2 6.9497e-7 8.6728e-13 1.9429e-16",
    power: "1.2361e-2 2.6530e-5 3.8903e-10 6.9389e-17",
  },
  {
    name: "1/2",
    alpha: 1 / 2,
    integral: "0.0377358",
    sine: "2.1338e-2 7.7384e-7 9.8405e-13 2.7756e-17",
    power: "1.3065e-2 3.0362e-5 4.8771e-10 2.0817e-16",
    singular: "1.3351e-2 3.5623e-5 7.4552e-10 2.2898e-16",
  },
  {
    name: "1/3",
    alpha: 1 / 3,
    integral: "0.0379747",
    sine: "1.9720e-2 8.3385e-7 1.0739e-12 8.6042e-16",
    power: "1.3802e-2 3.4732e-5 6.1070e-10 1.1102e-16",
  },
  {
    name: "1/4",
    alpha: 1 / 4,
    integral: "0.0380952",
    sine: "1.8447e-2 8.5277e-7 1.1020e-12 1.9429e-16",
    power: "1.4183e-2 3.7142e-5 6.8308e-10 4.1633e-17",
  },
  {
    name: "-1/4",
    alpha: -1 / 4,
    integral: "0.0388350",
    sine: "2.0743e-3 6.6123e-7 7.3541e-13 8.0491e-16",
    power: "1.6656e-2 5.5459e-5 1.3307e-9 1.9429e-16",
  },
  {
    name: "-1/3",
    alpha: -1 / 3,
    integral: "0.0389610",
    sine: "2.4869e-3 5.4783e-7 5.2114e-13 3.0531e-16",
    power: "1.7101e-2 5.9283e-5 1.4862e-9 6.9389e-17",
  },
  {
    name: "-1/2",
    alpha: -1 / 2,
    integral: "0.0392157",
    sine: "1.3593e-2 2.1110e-7 1.3078e-13 1.4155e-15",
    power: "1.8023e-2 6.7750e-5 1.8530e-9 1.1102e-16",
    singular: "1.7771e-2 5.8402e-5 1.2299e-9 1.6653e-16",
  },
  {
    name: "-2/3",
    alpha: -2 / 3,
    integral: "0.0394737",
    sine: "2.7727e-2 3.1372e-7 1.1742e-12 1.0825e-15",
    power: "1.8992e-2 7.7469e-5 2.3103e-9 5.2042e-16",
  },
];
