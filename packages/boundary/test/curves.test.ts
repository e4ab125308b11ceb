import { describe, expect, it } from "vitest";
import { discretizeCurves, parametricCurve, polygon, smoothCurve } from "../src/index.js";
import { circle, ellipse, expectRefusal, lCorners, onEllipse, onStar, square } from "./curve-support.js";

const { cos, sin, PI } = Math;
const table = (count, position) => Array.from({ length: count }, (_, j) => position((2 * PI * j) / count));

function measures(curves, options = {}) {
  const { points, normals, weights } = discretizeCurves({ curves, eps: 1e-12, ...options });
  return {
    length: weights.reduce((total, w) => total + w),
    area: weights.reduce((total, w, i) => total + w * points[2 * i] * normals[2 * i], 0),
  };
}

describe("a discretization", () => {
  it.each(["panels", "trapezoid"])(
    "by %s has an ellipse's length and area, in either direction",
    (quadrature) => {
      for (const curve of [ellipse, parametricCurve((t) => onEllipse(-PI * t), { interval: [3, 5] })]) {
        const { length, area } = measures([curve], { quadrature });
        expect(length).toBeCloseTo(9.688448220547675, 12);
        expect(area).toBeCloseTo(2 * PI, 12);
      }
    },
  );

  it("takes a curve inside another for a hole, and one inside that for an island", () => {
    const { area } = measures([circle(0, 0, 0.25), square, circle(5, 0), circle(0, 0, 0.5)]);
    expect(area).toBeCloseTo(4 + PI * (1 - 0.25 + 0.0625), 12);
  });

  it("takes a polygon's corners as pairs, repeated or far from the origin", () => {
    expect(
      measures([
        polygon([
          [0, 0],
          [0, 3],
          [0, 3],
          [4, 0],
          [0, 0],
        ]),
      ]).length,
    ).toBeCloseTo(12, 12);
    expect(measures([polygon(lCorners.map((x) => 1e6 + x))]).length).toBeCloseTo(8, 8);
  });

  it("takes the rounding of a distant curve for no corner", () => {
    expect(measures([circle(1e6, -1e6)], { quadrature: "trapezoid", eps: 1e-7 }).length).toBeCloseTo(
      2 * PI,
      7,
    );
  });

  it("has as many nodes as were asked for", () => {
    for (const quadrature of ["panels", "trapezoid"]) {
      const { starts } = discretizeCurves({ curves: [circle(), circle(9, 0, 3)], quadrature, nodes: 4090 });
      expect([...starts]).toEqual([0, 1024, 4096]);
    }
  });

  it("follows a function round the corners that it lists", () => {
    const halfDisc = (t) => (t < 2 ? [cos((PI * t) / 2), sin((PI * t) / 2)] : [2 * (t - 2) - 1, 0]);
    const { length, area } = measures([parametricCurve(halfDisc, { interval: [0, 3], corners: [2] })]);
    expect(length).toBeCloseTo(2 + PI, 12);
    expect(area).toBeCloseTo(PI / 2, 12);
    expectRefusal(
      () => parametricCurve(halfDisc, { interval: [0, 3] }),
      /not smooth at t = 2, the point \(-1, /,
    );
  });
});

describe("a smooth curve through points", () => {
  it("is exact for even samples", () => {
    expect(measures([smoothCurve(table(24, onStar))]).area).toBeCloseTo(PI * 1.045, 12);
  });

  it("is of fourth order for uneven ones", () => {
    const uneven = (t) => onEllipse(t + 0.1 * Math.abs(sin(t)) ** 1.5);
    const [coarse, fine] = [40, 80].map(
      (count) => measures([smoothCurve(table(count, uneven))]).area - 2 * PI,
    );
    expect(Math.abs(fine)).toBeLessThan(1e-5);
    expect(coarse / fine).toBeGreaterThan(12);
  });

  it("keeps the corners that it is told", () => {
    expect(measures([smoothCurve(lCorners, { corners: [0, 1, 2, 3, 4, 5] })]).area).toBeCloseTo(3, 12);
  });
});

describe("refuses", () => {
  const discretize = (...curves) => discretizeCurves({ curves });

  it("an open curve", () => {
    expectRefusal(
      () => parametricCurve(onEllipse, { interval: [0, 6] }),
      /open: it starts at \(2, 0\) and ends/,
    );
    expectRefusal(() => smoothCurve(table(40, (t) => onEllipse(t / 2))), /open.*repeat the first point/);
  });

  it("curves that cross or touch", () => {
    expectRefusal(
      () => discretize(polygon([0, 0, 2, 2, 2, 0, 0, 2])),
      /the curve crosses .* itself at \(1, 1\)/,
    );
    expectRefusal(
      () => discretize(parametricCurve((t) => [3 + cos(t + 1), 1 + sin(2 * t + 2)])),
      /itself at \(3, 1\)/,
    );
    expectRefusal(() => discretize(polygon([0, 0, 1, 0, 2, 0])), /itself/);
    expectRefusal(() => discretize(circle(), circle(1, 0)), /curves\[0\] .* curves\[1\] at \(0.5, /);
    expectRefusal(() => discretize(circle(), circle(1.2, 1.6)), /touches curves\[1\] at \(0\.(6|59999)/);
    expectRefusal(() => discretize(circle(), circle()), /curves\[1\]/);
    expect(discretize(circle(), circle(2 + 1e-9, 0)).starts).toHaveLength(3);
  });

  it("what is no curve", () => {
    expectRefusal(() => polygon([0, 0, 1, 1, 0, 0]), /distinct corners is 2/);
    expectRefusal(() => polygon([0, 0, 1, NaN, 1, 1]), /corners\[3\] is NaN/);
    expectRefusal(
      () =>
        polygon([
          [0, 0, 0],
          [1, 0, 0],
          [0, 1, 0],
        ]),
      /corners\[0\].*a pair/,
    );
    expectRefusal(() => parametricCurve((t) => [t, Math.log(t)]), /position\(0\) is "0,-Infinity"/);
    expectRefusal(() => parametricCurve(() => [1, 2]), /stays at \(1, 2\)/);
    expectRefusal(() => discretize(lCorners), /curves\[0\] is an array/);
    expectRefusal(() => discretize(), /number of curves is 0/);
    expectRefusal(() => discretizeCurves({ curves: [square], quadrature: "trapezoid" }), /has corners/);
  });
});
