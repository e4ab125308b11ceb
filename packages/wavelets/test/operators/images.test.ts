import { erf, gamma } from "@farfield/special";
import { describe, expect, it } from "vitest";
import {
  convolution,
  derivative,
  fractionalDerivative,
  hilbertTransform,
  integerShift,
  pseudodifferential,
  singularOperator,
} from "../../src/index.js";
import { distance, uniform } from "../signals.js";
import { circle, expectClose, tabulate } from "./matrices.js";

const { abs, cos, exp, log, PI, sin, sqrt } = Math;

/** Checks the image of 3 + sin x + sin 5x, where the symbol at k > 0 is gain(k) exp(i phase). */
function expectSymbol(make, gain, phase, tolerance, { size = 256, ofConstant = 0 } = {}) {
  const { grid, sample } = circle("db8", size);
  const found = make(grid).apply(sample((x) => 3 + sin(x) + sin(5 * x)));
  const exact = sample((x) => 3 * ofConstant + gain(1) * sin(x + phase) + gain(5) * sin(5 * x + phase));
  expectClose(found, exact, tolerance);
}

describe("derivative", () => {
  it.each(["db6", "sym8", "coif3"])("differentiates exp(sin x) with %s", (name) => {
    const { grid, sample } = circle(name, 192);
    const f = sample((x) => exp(sin(x)));
    const factors = [() => 1, cos, (x) => cos(x) ** 2 - sin(x), (x) => -cos(x) * sin(x) * (3 + sin(x))];
    factors.forEach((factor, order) => {
      const exact = sample((x) => factor(x) * exp(sin(x)));
      expectClose(derivative({ ...grid, order }).apply(f), exact, 2e-14 * 40 ** order);
    });
  });

  it("converges at order 2M", () => {
    const [coarse, fine] = [32, 64].map((size) => {
      const { grid, sample } = circle("db2", size);
      return distance(derivative(grid).apply(sample(sin)), sample(cos));
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(4, 1);
  });

  it("keeps the digits of its coarsest levels, and O(log N) entries, at any size", () => {
    const [short, long] = [2 ** 4, 2 ** 30].map((size) =>
      derivative({ ...circle("db5", size).grid, order: 4 }),
    );
    const lastBlock = ({ telescope }) => telescope.scales.at(-2).alpha.weights;
    expectClose(lastBlock(long), lastBlock(short), 1e-14);
    expect(long.entryCount).toBeLessThan(30 * 3 * 17);
  });
});

describe("fractionalDerivative", () => {
  it.each([-4, -2.5, -1, -0.5, 1e-3, 0.5, 1, 1.5, 2.25])("of order %f has the symbol (iξ)^α", (order) => {
    const make = (grid) => fractionalDerivative({ ...grid, order, eps: 1e-13 });
    expectSymbol(make, (k) => k ** order, (order * PI) / 2, 2e-10);
  });

  it("takes a high order with a long filter", () => {
    const { grid, sample } = circle("db20", 64);
    const found = fractionalDerivative({ ...grid, order: 9.5, eps: 1e-14 }).apply(sample((x) => sin(6 * x)));
    expectClose(
      found,
      sample((x) => 6 ** 9.5 * sin(6 * x + 4.75 * PI)),
      1e-6,
    );
    expect(() => fractionalDerivative({ ...grid, order: 10.5 })).toThrow(/from -4 to under 10$/);
  });

  it.each([1 + 1e-15, 1 - 1e-9, 1 + 2e-8, 2 - 1e-6])(
    "is continuous near an integer order, at %f",
    (order) => {
      const make = (grid) => fractionalDerivative({ ...grid, order, eps: 1e-13 });
      expectSymbol(make, (k) => k ** order, (order * PI) / 2, 1e-6);
    },
  );

  it.each([
    ["db2", 1.98],
    ["db3", 2.83],
    ["coif1", 2.05],
    ["db4", 6.03],
    ["db8", 5.85],
  ])("refuses %s near the order %f, where it is too rough", (wavelet, order) => {
    const message = `order is ${order}; expected another order or a wavelet with more vanishing moments: ${wavelet} is too rough`;
    expect(() => fractionalDerivative({ wavelet, size: 64, order })).toThrow(message);
  });

  it("is refused or near the truth at every order around db3's pole, and is refused only close to it", () => {
    const { grid, sample } = circle("db3", 64);
    for (let order = 2.505; order < 3.2; order += 0.01) {
      const check = () => {
        const found = fractionalDerivative({ ...grid, order }).apply(sample(sin));
        expectClose(
          found,
          sample((x) => sin(x + (order * PI) / 2)),
          2e-3,
        );
      };
      if (abs(order - 2.83) < 0.02) expect(check).toThrow(/too rough/);
      if (abs(order - 2.83) > 0.1) check();
    }
  });

  it.each([-2, -0.5, 0.5, 1])("with a zero boundary is Riemann and Liouville's, at order %f", (order) => {
    const [size, spacing] = [250, 1 / 200];
    const operator = fractionalDerivative({
      wavelet: "db6",
      size,
      spacing,
      order,
      boundary: "zero",
      eps: 1e-13,
    });
    const found = operator.apply(tabulate(size, (i) => (i * spacing) ** 8));
    // The last samples feel the jump to zero at the end.
    const exact = tabulate(200, (i) => (gamma(9) / gamma(9 - order)) * (i * spacing) ** (8 - order));
    expectClose(found.subarray(0, 200), exact, 1e-10);
  });
});

describe("hilbertTransform", () => {
  it.each([256, 250, 3 * 2 ** 12])("turns sin into -cos on %i samples", (size) => {
    expectSymbol(hilbertTransform, () => 1, -PI / 2, 1e-10, { size });
  });

  it("gives a wave packet's quadrature on the line", () => {
    const packet = (wave) => tabulate(1000, (i) => exp(-(((i - 500) / 80) ** 2)) * wave(0.2 * i));
    const found = hilbertTransform({ wavelet: "db8", size: 1000, boundary: "zero" }).apply(packet(cos));
    expectClose(found, packet(sin), 1e-10);
  });

  it("calls an eps beyond double precision unreachable", () => {
    expect(() => hilbertTransform({ wavelet: "db4", size: 8, eps: 1e-16 })).toThrow(
      expect.objectContaining({ code: "UNREACHABLE_TOLERANCE" }),
    );
  });

  it("has Haar's coefficient 2 log 2 / π", () => {
    expect(hilbertTransform({ wavelet: "haar", size: 2 }).coefficient(1)).toBeCloseTo((2 * log(2)) / PI, 14);
  });

  it.each([1e-3, 1e-6, 1e-9])("meets eps = %f on a rough vector, with few entries", (eps) => {
    const [grid, x] = [{ wavelet: "db6", size: 4096 }, uniform(4096)];
    const operator = hilbertTransform({ ...grid, eps });
    expectClose(operator.apply(x), hilbertTransform({ ...grid, eps: 1e-14 }).apply(x), eps);
    expect(hilbertTransform({ ...grid, size: 2 ** 24, eps }).entryCount).toBeLessThan(24 * 300);
  });
});

describe("singularOperator", () => {
  it.each([
    [2, "even", (k) => -PI * k, 0],
    [4, "even", (k) => (PI * k ** 3) / 6, 0],
    [1, "odd", () => PI, -PI / 2],
    [3, "odd", (k) => (PI * k ** 2) / 2, PI / 2],
    [0.5, "even", (k) => sqrt((2 * PI) / k), 0],
    [2.5, "even", (k) => 2 * gamma(-1.5) * cos(0.75 * PI) * k ** 1.5, 0],
    [1.5, "odd", (k) => 2 * gamma(-0.5) * sin(0.25 * PI) * sqrt(k), PI / 2],
  ])("gives the finite part for the power %f, %s", (power, parity, gain, phase) => {
    expectSymbol((grid) => singularOperator({ ...grid, power, parity, eps: 1e-14 }), gain, phase, 1e-9);
  });

  it.each([
    ["db6", 1, "even", /1\/\|x\|\^1 has no regularization, since/],
    ["db6", 3, "even", /no regularization, since/],
    ["db6", 2, "odd", /sign\(x\)\/\|x\|\^2 has no regularization, since/],
    ["coif3", 4, "odd", /no regularization, since/],
    ["db20", 7, "even", /no regularization, since/],
    ["db2", 3, "even", /no regularization/],
    ["haar", 2, "even", /no regularization with haar, which is too rough/],
    ["db3", 3.83, "even", /power is 3.83; .* db3 is too rough/],
    ["db2", 5, "odd", /power is 5; expected a number from -3 to under 5, which db2/],
  ])("refuses %s with the power %f, %s", (wavelet, power, parity, message) => {
    expect(() => singularOperator({ wavelet, size: 16, power, parity })).toThrow(message);
  });
});

describe("convolution", () => {
  it("smooths with a Gaussian off centre", () => {
    const { grid, sample } = circle("db6", 512);
    const operator = convolution({ ...grid, kernel: (x) => exp(-25 * (x - 0.5) ** 2) });
    const exact = sample((x) => (sqrt(PI) / 5) * exp(-9 / 100) * sin(3 * (x - 0.5)));
    expectClose(operator.apply(sample((x) => sin(3 * x))), exact, 1e-10);
  });

  it.each([128, 1024])("integrates a periodic logarithm on %i samples", (size) => {
    const kernel = (x) => log(abs(2 * sin(x / 2)));
    expectSymbol(
      (grid) => convolution({ ...grid, kernel }),
      (k) => -PI / k,
      0,
      1e-10,
      { size },
    );
  });

  it("integrates across a jump, if it is told of it", () => {
    const [size, spacing] = [400, 0.05];
    const kernel = (x) => (x >= 0 ? exp(-x) : 0);
    const operator = convolution({ wavelet: "db8", size, spacing, kernel, singular: true, boundary: "zero" });
    const at = (f) => tabulate(size, (i) => f(i * spacing - 7));
    const exact = at((x) => (sqrt(PI) / 2) * exp(0.25 - x) * (1 + erf(x - 0.5)));
    expectClose(operator.apply(at((x) => exp(-x * x))), exact, 1e-10);
  });

  it("agrees with the regularization on an integrable power", () => {
    const grid = { wavelet: "db4", size: 64, spacing: 0.3, boundary: "zero", eps: 1e-14 };
    const byQuadrature = convolution({ ...grid, kernel: (x) => abs(x) ** -0.9 });
    expectClose(
      byQuadrature.toDense().values,
      singularOperator({ ...grid, power: 0.9 }).toDense().values,
      1e-13,
    );
  });

  it.each([1200, 8192])("stays right for a kernel of %i random values, which does not compress", (size) => {
    const values = uniform(size);
    const x = new Float64Array(size).fill(1, 5, 6);
    const found = convolution({ wavelet: "db2", size, kernel: { first: -5, values } }).apply(x);
    expectClose(found, values, 1e-10);
  });
});

describe("integerShift", () => {
  it.each([0, 1, -1, 37, 1000, -(2 ** 53) + 1])("delays by %i", (shift) => {
    const x = uniform(512);
    const operator = integerShift({ wavelet: "db3", size: 512, shift });
    expectClose(
      operator.apply(x),
      tabulate(512, (i) => x[(i - (shift % 512) + 512) % 512]),
      1e-14,
    );
    expect(operator.entryCount).toBeLessThan(9 * 3 * 11);
  });
});

describe("pseudodifferential", () => {
  const symbols = {
    "a variable coefficient": (x, xi) => ({ re: (2 + sin(x)) * xi ** 2 + cos(2 * x), im: exp(cos(x)) * xi }),
    "a variable order": (x, xi) => ({ re: (1 + xi * xi) ** (0.25 + 0.2 * sin(x)), im: 0 }),
    "a narrow feature": (x, xi) => ({ re: 1 + (abs(x - 1) < 0.01 ? 1 / (1 + xi) : 0), im: 0 }),
  };

  it.each(Object.keys(symbols))("multiplies each wave by a symbol with %s", (name) => {
    const { grid, sample } = circle("db8", 512);
    const operator = pseudodifferential({ ...grid, symbol: symbols[name], eps: 1e-12 });
    for (const k of [0, 1, 11]) {
      const exact = sample((x) => symbols[name](x, k).re * cos(k * x) - symbols[name](x, k).im * sin(k * x));
      expectClose(operator.apply(sample((x) => cos(k * x))), exact, 1e-8);
    }
  });

  it("stores about as much for 16 times the samples", () => {
    const symbol = (x, xi) => sqrt(1 + (2 + sin(x)) * xi * xi);
    const [short, long] = [512, 8192].map(
      (size) => pseudodifferential({ ...circle("db8", size).grid, symbol, eps: 1e-6 }).entryCount,
    );
    expect(long).toBeLessThan(2 * short);
    expect(long).toBeLessThan(8192);
  });

  it("stores no rounding errors at a tight eps", () => {
    const symbol = (x, xi) => sqrt(1 + (2 + sin(x)) * xi * xi);
    expect(pseudodifferential({ ...circle("db8", 2 ** 14).grid, symbol }).entryCount).toBeLessThan(8000);
  });

  it("is zero for the symbol 0", () => {
    expect(pseudodifferential({ wavelet: "db2", size: 4, symbol: () => 0 }).apply([1, 2, 3, 4])).toEqual(
      new Float64Array(4),
    );
  });

  it("says when a symbol does not separate", () => {
    const symbol = (x, xi) => cos(x * xi);
    expect(() => pseudodifferential({ ...circle("db2", 256).grid, symbol })).toThrow(/does not separate/);
  });
});
