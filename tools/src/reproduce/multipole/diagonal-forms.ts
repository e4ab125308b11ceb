/** The three papers on the diagonal form of translations for the Helmholtz equation in space. */
import { directSum, helmholtz } from "@farfield/fmm";
import {
  addIncoming,
  addTransfer,
  distributions,
  relativeError,
  signatureOf,
  singleStageSum,
  transferFunction,
  transferOf,
  type SingleStageOptions,
} from "@farfield/fmm/internal";
import { sphereRule } from "@farfield/quadrature";
import { errorFigure, exactFigure, type Comparison, type Paper } from "../figure.js";

const scaled = (vector: readonly number[], length: number): number[] =>
  vector.map((x) => (x * length) / Math.hypot(...vector));

interface Pair {
  /** From the source's centre to the target's, and from each centre to its point. The wavenumber is 1. */
  readonly offset: readonly number[];
  readonly source: readonly number[];
  readonly target: readonly number[];
  /** The default is none, and a unit charge. */
  readonly dipole?: readonly number[];
}

/** The relative errors of one pair that meets through signatures, on a rule of this degree. */
function pairErrors(
  pair: Pair,
  terms: number,
  degree = 2 * terms - 1,
): { potential: number; gradient: number } {
  const { offset, source, target, dipole } = pair;
  const waves = { wavenumber: 1, rule: sphereRule(degree) };
  const charges = Float64Array.of(dipole ? 0 : 1, 0);
  const dipoles = new Float64Array((dipole ?? [0, 0, 0]).flatMap((part) => [part, 0]));
  const radiators = { dim: 3, wavenumber: 1, sources: new Float64Array(source), charges, dipoles };
  const incoming = new Float64Array(2 * waves.rule.weights.length);
  const transfer = transferOf(waves, offset, { terms, hasWindow: false, cutoff: 0 });
  addTransfer(transfer, signatureOf(radiators, waves.rule.nodes), incoming);
  const values = new Float64Array(8);
  addIncoming(waves, incoming, { positions: new Float64Array(target), values }, { fieldWidth: 8 });

  const found = values.map((value) => value / (4 * Math.PI));
  const targets = target.map((x, axis) => x + offset[axis]);
  const exact = directSum({
    kernel: helmholtz({ wavenumber: 1 }),
    sources: source,
    targets,
    charges,
    dipoles,
  });
  return {
    potential: relativeError(found.subarray(0, 2), exact.potential, 2),
    gradient: relativeError(found.subarray(2), exact.gradient, 6),
  };
}

/** A single-stage sum over 2,000 points on a sphere, against the dense product. */
function onSphere(options: Omit<SingleStageOptions, "sources">): { error: number; used: number } {
  const { points: sources, charges: real } = distributions.sphere(2000, 1);
  const charges = new Float64Array(2 * real.length).map((_, k) => real[k % real.length]);
  const { potential, settings } = singleStageSum({ ...options, sources, charges, derivatives: 0 });
  const kernel = helmholtz({ wavenumber: options.wavenumber });
  const exact = directSum({ kernel, sources, charges, derivatives: 0 });
  // With no far pairs the product would be the dense one, and show nothing.
  const error = settings.farPairs > 0 ? relativeError(potential, exact.potential, 2) : NaN;
  return { error, used: settings.directionsUsed / settings.directions };
}

function* pedestrian(): Generator<Comparison> {
  const identity = (kX: number, kd: number, terms: number): number =>
    pairErrors({ offset: scaled([1, 2, 2], kX), source: [0, 0, 0], target: scaled([2, -1, 2], kd) }, terms)
      .potential;
  for (const [kX, kd, terms, error] of [
    [30, 3, 13, 4e-9],
    [30, 3, 22, 2e-15],
    [60, 10, 23, 2e-8],
    [60, 10, 36, 2e-15],
  ]) {
    yield errorFigure(`Identity (15), kX = ${kX}, kd = ${kd}, L = ${terms}`, error, identity(kX, kd, terms));
  }
  const lost = identity(30, 3, 60);
  const figure = "Identity (15), kX = 30, kd = 3, L = 60: rounding ruins it, within a factor 10";
  yield { figure, expected: 1e-2, measured: lost, ok: lost > 1e-3 && lost < 1e-1 };
  for (const [precision, equation, error] of [
    ["single", 24, 1e-6],
    ["double", 25, 1e-12],
  ] as const) {
    const figure = `Product (23) with L from (${equation}), a sphere 10 wavelengths across`;
    yield errorFigure(figure, error, onSphere({ wavenumber: 20 * Math.PI, precision, groups: 100 }).error);
  }
}

export const coifmanRokhlinWandzura1993: Paper = {
  name: "Coifman, Rokhlin and Wandzura 1993",
  notes: [
    "The paper prints no results. The errors of (15) were computed apart from this library, with X along (1, 2, 2) and d along (2, −1, 2).",
    "Single and double precision are taken to mean 6 and 12 digits.",
  ],
  compare: pedestrian,
};

function* windowed(): Generator<Comparison> {
  for (const [name, hasWindow, re, im, behind] of [
    ["Figure 1, sharp", false, "-1.34487", "-3.16597", "0.387"],
    ["Figure 2, tapered", true, "1.15361", "-2.39408", "0.0053"],
  ] as const) {
    const transfer = transferFunction(30, 10, hasWindow);
    yield exactFigure(`${name}: Re T(1)`, re, transfer(1).re);
    yield exactFigure(`${name}: Im T(1)`, im, transfer(1).im);
    yield exactFigure(`${name}: the size of T(−1)`, behind, Math.hypot(transfer(-1).re, transfer(-1).im));
  }
  const { error, used } = onSphere({ wavenumber: 20 * Math.PI, window: 1e-2 });
  yield errorFigure("A product without the directions under 1% of the peak", 1e-2, error);
  yield {
    figure: "The fraction of directions that it keeps, under a half",
    expected: 0.5,
    measured: used,
    ok: used < 0.5,
  };
}

export const coifmanRokhlinWandzura1994: Paper = {
  name: "Coifman, Rokhlin and Wandzura 1994",
  notes: [
    "The figures are for L = 10 and κ = 30. Their values were computed apart from this library.",
    "The window is the paper's cos², which it offers as an illustration. The last two rows check its claim, and are not printed there.",
  ],
  compare: windowed,
};

/** The factor by which the error falls with each term, from 8 terms to 12. */
function rateOf(pair: Pair): number {
  const [early, late] = [8, 12].map((terms) => pairErrors(pair, terms, 2 * terms + 8).potential);
  return (late / early) ** (1 / 4);
}

function* diagonalForms(): Generator<Comparison> {
  // The rates show only past kρ terms, where rounding soon takes over. Points in line with the centres attain them.
  const along = (length: number): number[] => scaled([1, 2, 2], length);
  for (const [figure, R1, R3] of [
    ["Rate (28), u/ρ", 0, 1.6],
    ["Rate (90), (R1 + R3)/R13", 1.2, 1.2],
  ] as const) {
    const [expected, measured] = [
      (R1 + R3) / 4,
      rateOf({ offset: along(4), source: along(R1), target: along(-R3) }),
    ];
    yield {
      figure: `${figure}, within 10%`,
      expected,
      measured,
      ok: Math.abs(measured / expected - 1) < 0.1,
    };
  }
  const pair = { offset: along(60), source: [3, -2, 1], target: [-1, 4, 2] };
  for (const [name, dipole] of [
    ["(82), a charge", undefined],
    ["(84), a dipole", [0.6, 0, -0.8]],
  ] as const) {
    const { potential, gradient } = pairErrors({ ...pair, dipole }, 36);
    yield errorFigure(`Signature ${name}, with the value (85)`, 2e-15, potential);
    yield errorFigure(`Signature ${name}, with the gradient (86)`, 2e-15, gradient);
  }
}

export const rokhlin1992: Paper = {
  name: "Rokhlin 1992",
  notes: [
    "The paper has no tables. Its constants and signs are those of Coifman, Rokhlin and Wandzura 1993, and its signatures are held to the error of their identity (15) at kX = 60 and L = 36.",
    "Its sphere rule needs twice as many azimuths as it says. Its five steps are the product (23) of that paper.",
  ],
  compare: diagonalForms,
};
