import { norm2 } from "@farfield/linalg/internal";
import { integrate } from "@farfield/quadrature";
import { besselJ, erfc, hankel1 } from "@farfield/special";
import { describe, expect, it } from "vitest";
import { scatterByMedium } from "../src/index.js";
import { truncatedTransform } from "../src/scattering/medium/convolution.js";
import { radialSeries } from "./radial-series.js";

const failure = (code, words) => expect.objectContaining({ code, message: expect.stringContaining(words) });
const errorOf = (found, exact) => {
  const parts = Float64Array.from(exact.flatMap(({ re, im }) => [re, im]));
  return norm2(parts.map((part, at) => part - found[at])) / norm2(parts);
};
const square = [
  [-1, 1],
  [-1, 1],
];

/** 1.5 in the core and 1 outside, both to 1e-12. */
const profile = (r) => 1 + 0.25 * erfc((r - 0.6) / 0.08);
const disc = { index: (x, y) => profile(Math.hypot(x, y)), box: square };
const radii = [0, 0.1, 0.3, 0.5, 0.6, 0.7, 0.9, 1, 1.05, 1.1, 1.2, 1.3, 1.5, 1.7, 2, 5, 300];
const places = radii.flatMap((r) => [0, 0.8, 2, 3.5].map((angle) => [r, angle]));
const pointsAt = (polar, [x, y] = [0, 0], turn = 0) =>
  polar.flatMap(([r, angle]) => [x + r * Math.cos(angle + turn), y + r * Math.sin(angle + turn)]);
const seriesAt = (wavenumber) => radialSeries({ profile, wavenumber, inner: 0.2, outer: 1 });

describe("a penetrable disc with a smooth profile", () => {
  const cases = [
    [0.01, 1e-6],
    [8, 1e-3],
    [8, 1e-6],
    [3, 1e-9],
  ];
  // At k = 25 the disc is near a resonance, and the error is 40 times the residual.
  cases.push([25, process.env.FARFIELD_TEST === "full" ? 1e-6 : 1e-3]);

  it.each(cases)(
    "matches the radial series at k = %s and eps %s, inside, outside and far away",
    (wavenumber, eps) => {
      const series = seriesAt(wavenumber);
      const solved = scatterByMedium({ ...disc, wavenumber, eps });
      const exact = places.map(([r, angle]) => series.fieldAt(r, angle));
      expect(errorOf(solved.evaluate(pointsAt(places)), exact)).toBeLessThan(eps);
      const angles = [0, 1, 2, Math.PI];
      const pattern = solved.farField(pointsAt(angles.map((angle) => [2, angle])));
      expect(errorOf(pattern, angles.map(series.patternAt))).toBeLessThan(eps);
      const forward = series.patternAt(0);
      const byOpticalTheorem = Math.sqrt((4 * Math.PI) / wavenumber) * (forward.im - forward.re);
      expect(Math.abs(solved.crossSection() / byOpticalTheorem - 1)).toBeLessThan(10 * eps);
    },
  );

  it("may lie anywhere in an oblong box, be lit from any side, and have a given grid", () => {
    const [wavenumber, center, turn] = [5, [30, -7], 2];
    const reports = [];
    const solved = scatterByMedium({
      index: (x, y) => disc.index(x - 30, y + 7),
      box: [
        [29, 31],
        [-8.2, -5],
      ],
      wavenumber,
      direction: [3 * Math.cos(turn), 3 * Math.sin(turn)],
      spacing: 0.03,
      onIteration: (report) => reports.push(report),
    });
    const phase = wavenumber * (30 * Math.cos(turn) - 7 * Math.sin(turn));
    const series = seriesAt(wavenumber);
    const exact = places.map(([r, angle]) => {
      const { re, im } = series.fieldAt(r, angle);
      return {
        re: re * Math.cos(phase) - im * Math.sin(phase),
        im: re * Math.sin(phase) + im * Math.cos(phase),
      };
    });
    expect(errorOf(solved.evaluate(pointsAt(places, center, turn)), exact)).toBeLessThan(1e-6);
    expect(solved).toMatchObject({ unknowns: 67 * 107, spacing: 0.03 });
    expect(reports.at(-1)).toMatchObject({ iteration: solved.iterations, residual: solved.residual });
  });
});

it("an absorbing medium takes from the wave what it scatters and what it absorbs", () => {
  const [wavenumber, step] = [4, 0.05];
  const bump = (x, y) => Math.exp(-25 * (x * x + 2 * y * y));
  const index = (x, y) => ({ re: 1 + bump(x, y), im: 0.5 * bump(x, y) });
  const solved = scatterByMedium({ index, box: square, wavenumber });
  const points = Array.from({ length: 41 * 41 }, (_, k) => [
    step * Math.floor(k / 41) - 1,
    step * (k % 41) - 1,
  ]);
  const field = solved.evaluate(points.flat());
  const absorbed = points.reduce((sum, [x, y], k) => {
    const { re, im } = index(x, y);
    const intensity =
      (field[2 * k] + Math.cos(wavenumber * x)) ** 2 + (field[2 * k + 1] + Math.sin(wavenumber * x)) ** 2;
    return sum + 2 * re * im * wavenumber * intensity * step * step;
  }, 0);
  const [re, im] = solved.farField([1, 0]);
  expect(solved.crossSection() + absorbed).toBeCloseTo(Math.sqrt((4 * Math.PI) / wavenumber) * (im - re), 6);
});

it("an empty medium scatters nothing", () => {
  const solved = scatterByMedium({ index: () => 1, box: square, wavenumber: 2 });
  expect(norm2(solved.evaluate([0, 0, 9, 9]))).toBe(0);
  expect([solved.crossSection(), solved.evaluate([]).length]).toEqual([0, 0]);
});

it.each([0, 2.9, 2.998, 3, 3 + 1e-9, 40])(
  "the truncated kernel's transform at %s matches its integral",
  (s) => {
    const part = (name) =>
      integrate((r) => (Math.PI / 2) * r * besselJ(0, s * r) * hankel1(0, 3 * r)[name], 0, 2, { eps: 1e-12 })
        .value;
    const { re, im } = truncatedTransform(3, 2)(s);
    expect([re, im]).toEqual([expect.closeTo(-part("im"), 11), expect.closeTo(part("re"), 11)]);
  },
);

it.each([
  [{ index: (x, y) => (Math.hypot(x, y) < 0.5 ? 2 : 1) }, "UNREACHABLE_TOLERANCE", "jumps by 3.00"],
  [{ index: () => 2 }, "UNREACHABLE_TOLERANCE", "1 at the sides of the box"],
  [{ index: 1.5 }, "INVALID_ARGUMENT", "a function"],
  [{ index: () => undefined }, "INVALID_ARGUMENT", "a finite number"],
  [{ box: undefined }, "INVALID_ARGUMENT", "box"],
  [
    {
      box: [
        [0, 1],
        [0, 0],
      ],
    },
    "INVALID_ARGUMENT",
    "box[1][1]",
  ],
  [{ spacing: 0 }, "INVALID_ARGUMENT", "spacing"],
  [{ wavenumber: 1e5 }, "TOO_LARGE", "wavelengths"],
  [{ maxIterations: 2 }, "NOT_CONVERGED", "at iteration 2; expected"],
])("refuses %o", (change, code, words) => {
  expect(() => scatterByMedium({ ...disc, wavenumber: 8, ...change })).toThrow(failure(code, words));
});
