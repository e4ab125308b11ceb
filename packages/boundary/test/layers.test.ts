import { describe, expect, it } from "vitest";
import {
  cauchyIntegral,
  discretizeCurves,
  layerOperator,
  layerPotential,
  volumePotential,
} from "../src/index.js";
import {
  circle,
  ellipse,
  expectRefusal,
  largestError,
  logarithms,
  lShape,
  offNodes,
  square,
  valuesOf,
} from "./curve-support.js";

const rules = ["panels", "trapezoid"];
const distances = Array.from({ length: 10 }, (_, k) => 10 ** -(k + 1));

describe("the double layer of density 1", () => {
  it.each([
    [
      "a circle",
      circle(),
      [
        [1, 0],
        [0.6, 0.8],
      ],
    ],
    [
      "a square",
      square,
      [
        [1, 0],
        [1, 0.37],
        [1, 1],
      ],
    ],
  ])("is −1 inside %s and 0 outside, down to 1e-10 from it", (_, curve, places) => {
    const { evaluate } = layerPotential(discretizeCurves({ curves: [curve] }), { double: () => 1 });
    for (const [sign, value] of [
      [-1, -1],
      [1, 0],
    ]) {
      const found = evaluate(
        places.flatMap((place) => distances.flatMap((d) => place.map((x) => x * (1 + sign * d)))),
      );
      expect(
        largestError(
          found,
          found.map(() => value),
        ),
      ).toBeLessThan(1e-13);
    }
    expect(evaluate(places[0])[0]).toBeCloseTo(-0.5, 13);
  });

  it.each(rules)("tells two circles apart, by %s", (quadrature) => {
    const nodes = discretizeCurves({ curves: [circle(), circle(4, 0)], quadrature });
    const found = layerPotential(nodes, { double: () => 1 }).evaluate([0, 0, 4, 0, 2, 0]);
    expect(largestError(found, [-1, -1, 0])).toBeLessThan(1e-13);
  });
});

describe.each(rules)("by %s", (quadrature) => {
  it("the four layers have a circle's eigenvalues", () => {
    const nodes = discretizeCurves({ curves: [circle(0, 0, 2)], quadrature, nodes: 256, eps: 1e-12 });
    const eigenvalues = {
      single: [-2 * Math.LN2, 1 / 3],
      double: [-0.5, 0],
      singleNormal: [-0.5, 0],
      doubleNormal: [0, -0.75],
    };
    const wave = (x, y) => Math.cos(3 * Math.atan2(y, x));
    for (const [kind, [ofOne, ofWave]] of Object.entries(eigenvalues)) {
      const found = layerOperator(nodes, kind).apply((x, y) => 1 + wave(x, y));
      const expected = valuesOf((x, y) => ofOne + ofWave * wave(x, y), nodes.points);
      expect(largestError(found, expected), kind).toBeLessThan(kind === "doubleNormal" ? 1e-9 : 1e-11);
    }
  });

  const nodes = discretizeCurves({
    curves: [ellipse, circle(0.5, 0, 0.4)],
    quadrature,
    nodes: 768,
    eps: 1e-12,
  });
  const { dirichlet, neumann, gradient } = logarithms([3, 2, 1], [0.5, 0.1, 2]);

  it("Green's identities hold on the curves", () => {
    const [s, d, sn, dn] = Object.entries({
      single: neumann,
      double: dirichlet,
      singleNormal: neumann,
      doubleNormal: dirichlet,
    }).map(([kind, density]) => layerOperator(nodes, kind).apply(density));
    const slopes = valuesOf(
      (x, y, i) => neumann(x, y, nodes.normals[2 * i], nodes.normals[2 * i + 1]),
      nodes.points,
    );
    expect(
      largestError(
        s.map((value, i) => 2 * (value - d[i])),
        valuesOf(dirichlet, nodes.points),
      ),
    ).toBeLessThan(1e-12);
    expect(
      largestError(
        sn.map((value, i) => 2 * (value - dn[i])),
        slopes,
      ),
    ).toBeLessThan(1e-8);
  });

  it("Green's identity holds near them, with its gradient", () => {
    const field = layerPotential(nodes, { single: neumann, double: (x, y) => -dirichlet(x, y) });
    const [inside, outside] = [
      offNodes(
        nodes,
        distances.map((d) => -d),
      ),
      offNodes(nodes, distances),
    ];
    expect(largestError(field.evaluate(inside), valuesOf(dirichlet, inside))).toBeLessThan(1e-12);
    expect(
      largestError(
        field.evaluate(outside),
        valuesOf(() => 0, outside),
      ),
    ).toBeLessThan(1e-12);
    expect(largestError(field.gradient(inside), valuesOf(gradient, inside))).toBeLessThan(1e-10);
  });

  it("Cauchy's integral gives an analytic function inside, half of it on the curves, and 0 outside", () => {
    const f = (x, y) => [Math.exp(x) * Math.cos(y), Math.exp(x) * Math.sin(y)];
    const { evaluate } = cauchyIntegral(nodes, f);
    for (const [offsets, share] of [
      [[-0.1, -1e-4, -1e-10], 1],
      [[0], 0.5],
      [[1e-10, 0.1], 0],
    ]) {
      const targets = offNodes(nodes, offsets);
      expect(
        largestError(
          evaluate(targets),
          valuesOf(f, targets).map((part) => share * part),
        ),
      ).toBeLessThan(1e-12);
    }
  });
});

it("the single and double layers keep Green's identity at a polygon's corners", () => {
  const nodes = discretizeCurves({ curves: [lShape], eps: 1e-3 });
  const { dirichlet, neumann } = logarithms([3, 2, 1]);
  const [s, d] = [
    layerOperator(nodes, "single").apply(neumann),
    layerOperator(nodes, "double").apply(dirichlet),
  ];
  expect(
    largestError(
      s.map((value, i) => 2 * (value - d[i])),
      valuesOf(dirichlet, nodes.points),
    ),
  ).toBeLessThan(1e-7);
});

it("a disc of sources has its known potential and gradient, inside and out", () => {
  const field = volumePotential(
    discretizeCurves({ curves: [circle()], eps: 1e-11 }),
    (x, y) => 1 + x * x + y * y,
  );
  const targets = [0, 0.5, 1 - 1e-10, 1, 1 + 1e-10, 1.2, 50].flatMap((r) => [0.6 * r, 0.8 * r]);
  const potential = (s) => (s < 1 ? (1 - s) / 4 + (1 - s * s) / 16 : -0.375 * Math.log(s));
  const rate = (s) => (s < 1 ? -0.5 - s / 4 : -0.75 / s);
  const gradient = (x, y) => [x, y].map((part) => part * rate(x * x + y * y));
  expect(
    largestError(
      field.evaluate(targets),
      valuesOf((x, y) => potential(x * x + y * y), targets),
    ),
  ).toBeLessThan(1e-11);
  expect(largestError(field.gradient(targets), valuesOf(gradient, targets))).toBeLessThan(1e-9);
});

it("refuses wrong densities and targets", () => {
  const nodes = discretizeCurves({ curves: [circle()] });
  expectRefusal(() => layerPotential(nodes, { single: [1, 2] }), /length of single is 2/);
  expectRefusal(() => layerPotential(nodes, { double: () => NaN }), /double at \(.*\) is NaN/);
  expectRefusal(() => layerPotential(nodes, { double: () => 1 }).evaluate([0, Infinity]), /targets\[1\]/);
  expectRefusal(() => layerOperator(circle(), "single"), /result of discretizeCurves/);
  expectRefusal(() => volumePotential(nodes, (x) => Math.sqrt(x)), /source at .* widened/);
  expect(layerPotential(nodes, { single: () => 1 }).evaluate([])).toHaveLength(0);
});
