import { besselJ, besselY } from "@farfield/special";
import { describe, expect, it } from "vitest";
import { polygon, scatterByCurves, smoothCurve } from "../src/index.js";
import { circle, expectRefusal, full, largestError, lCorners, offNodes, valuesOf } from "./curve-support.js";

const { atan2, cos, sin, hypot, sqrt, PI } = Math;
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const cis = (angle, size = 1) => [size * cos(angle), size * sin(angle)];
const hankel = (n, x) => [besselJ(n, x), besselY(n, x)];
const hankelSlope = (n, x) => hankel(n, x).map((part, i) => (n / x) * part - hankel(n + 1, x)[i]);

/** The series for the unit circle and a wave along x. */
function exactSeries(boundary, k) {
  const coefficients = Array.from({ length: Math.ceil(k + 10 * Math.cbrt(k) + 10) }, (_, n) => {
    const [j, y] = (boundary === "soft" ? hankel : hankelSlope)(n, k);
    return times([-j * j, j * y], cis((n * PI) / 2, (n === 0 ? 1 : 2) / (j * j + y * y)));
  });
  const series = (radial) => (x, y) =>
    coefficients
      .map((c, n) => times(c, radial(n, k * hypot(x, y))).map((part) => part * cos(n * atan2(y, x))))
      .reduce(([a, b], [c, d]) => [a + c, b + d]);
  const [field, slope] = [series(hankel), series(hankelSlope)];
  return {
    field,
    farField: series((n) => cis(-(n / 2 + 0.25) * PI, sqrt(2 / (PI * k)))),
    surface: (x, y) =>
      boundary === "hard"
        ? field(x, y).map((part, i) => part + cis(k * x)[i])
        : slope(x, y).map((part, i) => k * (part + cis(k * x + PI / 2, x)[i])),
    crossSection:
      (4 / k) * coefficients.reduce((total, c, n) => total + hypot(...c) ** 2 / (n === 0 ? 1 : 2), 0),
  };
}

/** The optical theorem: what is scattered is what the forward wave loses. */
const extinction = ({ farField }, k, direction) =>
  -sqrt((8 * PI) / k) * times(farField(direction), cis(PI / 4))[0];

describe.each(["soft", "hard"])("a %s obstacle", (boundary) => {
  // J_0 and J_1′ vanish at these, which are resonances of the disc with soft and with hard walls.
  it.each([1, 2.404825557695773, 1.841183781340659, ...(full ? [50, 1e-3] : [])])(
    "that is a circle matches its series to 1e-10 at k = %s",
    (k) => {
      const found = scatterByCurves({ curves: [circle()], boundary, wavenumber: k, eps: 1e-10 });
      const exact = exactSeries(boundary, k);
      const targets = [...offNodes(found.nodes, [0, 1e-10, 1e-3, 2], 5), 1 + 1e-10, 0];
      expect(largestError(found.evaluate(targets), valuesOf(exact.field, targets))).toBeLessThan(1e-10);
      expect(largestError(found.farField(targets), valuesOf(exact.farField, targets))).toBeLessThan(1e-10);
      expect(found.crossSection()).toBeCloseTo(exact.crossSection, 10);
      const surface = valuesOf(exact.surface, found.nodes.points.subarray(0, 16));
      expect(largestError(found.surfaceValues.subarray(0, 16), surface)).toBeLessThan(1e-10 * Math.max(k, 1));
      expect(found.iterations).toBeLessThan(50);
    },
  );

  it("with corners lets no wave in, and conserves energy", () => {
    const [k, direction, eps] = [4, [0.6, 0.8], full ? 1e-5 : 1e-3];
    const curves = [polygon(full ? lCorners : [0, 0, 2, 0, 0, 2])];
    const found = scatterByCurves({ curves, boundary, wavenumber: k, direction, eps });
    const inside = [0.5, 0.5, 1e-9, 1, 1e-3, 1e-3, 1 - 1e-6, 1 - 1e-6];
    const cancelling = valuesOf((x, y) => cis(k * (0.6 * x + 0.8 * y), -1), inside);
    expect(largestError(found.evaluate(inside), cancelling)).toBeLessThan(eps);
    expect(Math.abs(found.crossSection() / extinction(found, k, direction) - 1)).toBeLessThan(eps);
  });

  it("in several parts is reciprocal, and hides what lies within it", () => {
    const curves = [circle(0, 0, 0.2), circle(), smoothCurve([2, 0, 3, -0.5, 4, 0.3, 3, 1])];
    const [a, b] = [
      [1, 0],
      [-0.6, 0.8],
    ];
    const [there, back] = [a, b].map((direction) =>
      scatterByCurves({ curves, boundary, wavenumber: 2, direction, eps: 1e-5 }),
    );
    expect(there.nodes.starts).toHaveLength(3);
    expect(largestError(there.farField(b.map((x) => -x)), back.farField(a.map((x) => -x)))).toBeLessThan(
      1e-5,
    );
  });
});

it("a soft corner that doubles cannot resolve spoils only the targets right beside it, which are refused", () => {
  // Far from the origin the panels stop early, which keeps this quick.
  const [shift, eps] = [1e8, 1e-5];
  const curves = [polygon([0, 0, 2, 0, 0, 2].map((x) => x + shift))];
  const { evaluate } = scatterByCurves({ curves, boundary: "soft", wavenumber: 1, eps });
  const inside = [0.5, 0.1, 0.01].flatMap((d) => [shift + 2 - 2 * d, shift + d]);
  expect(
    largestError(
      evaluate(inside),
      valuesOf((x) => cis(x, -1), inside),
    ),
  ).toBeLessThan(eps);
  expectRefusal(() => evaluate([shift + 2, shift]), /row 0 of targets .* corner/, "UNREACHABLE_TOLERANCE");
});

it("refuses a wave or a boundary that makes no sense", () => {
  const options = { curves: [circle()], boundary: "soft", wavenumber: 1 };
  expectRefusal(() => scatterByCurves({ ...options, boundary: "conductor" }), /one of "soft", "hard"/);
  expectRefusal(() => scatterByCurves({ ...options, direction: [1, 0, 0] }), /components of direction is 3/);
  expectRefusal(() => scatterByCurves({ ...options, wavenumber: 1e9 }), /wavelengths long/, "TOO_LARGE");
});
