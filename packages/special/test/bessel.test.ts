import { seededRandom } from "@farfield/core/internal";
import * as special from "@farfield/special";
import { describe, expect, it } from "vitest";
import { distance, misses, reference, relativeError } from "./support.js";

const { besselCutoffOrder, besselI, besselJ, besselK, besselSequence, besselY, hankel1, hankel2 } = special;
const trials = process.env.FARFIELD_TEST === "full" ? 100_000 : 5000;
const kinds = { J: besselJ, Y: besselY, H1: hankel1, H2: hankel2, I: besselI, K: besselK };
const sphericalKinds = {
  J: special.sphericalBesselJ,
  Y: special.sphericalBesselY,
  H1: special.sphericalHankel1,
  H2: special.sphericalHankel2,
  I: special.sphericalBesselI,
  K: special.sphericalBesselK,
};
const parts = (value) => (typeof value === "number" ? [value] : [value.re, value.im]);

describe("real arguments", () => {
  it("gives J and Y to 2e-14, on both sides of each change of method", () => {
    const error = ([nu, x, j, y]) => {
      const modulus = Math.abs(nu) < x ? Math.hypot(j, y) : undefined;
      return Math.max(relativeError(besselJ(nu, x), j, modulus), relativeError(besselY(nu, x), y, modulus));
    };
    expect(misses(reference.cylinder, 2e-14, error)).toEqual([]);
  });

  it("gives I and K, plain and scaled, to 2e-14", () => {
    const error = ([nu, x, ...exact]) => {
      const found = [false, true].flatMap((scaled) => [
        besselI(nu, x, { scaled }),
        besselK(nu, x, { scaled }),
      ]);
      return Math.max(...found.map((value, k) => relativeError(value, exact[k])));
    };
    expect(misses(reference.modified, 2e-14, error)).toEqual([]);
  });

  /** Half of the orders are near x, where the methods change. Each is a multiple of 2^-10, so that ν + 1 is exact. */
  function randomCases(seed, mostDigits) {
    const random = seededRandom(seed);
    return Array.from({ length: trials }, (_, i) => {
      const x = 10 ** (-3 + (mostDigits + 3) * random());
      const nu = i % 2 ? x * random() : Math.abs(x + (32 * random() - 16) * Math.cbrt(x + 3));
      return [Math.round(1024 * nu) / 1024, x];
    });
  }

  it("keeps the Wronskian of J and Y, for x up to 1e9", () => {
    const error = ([nu, x]) => {
      const [low, high] = [hankel1(nu, x), hankel1(nu + 1, x)];
      const terms = [high.re * low.im, -low.re * high.im];
      const scale = nu < x ? Math.hypot(low.re, low.im) * Math.hypot(high.re, high.im) : Math.hypot(...terms);
      return relativeError(terms[0] + terms[1], 2 / (Math.PI * x), scale);
    };
    expect(misses(randomCases(1, 9), 3e-14, error)).toEqual([]);
  });

  it("keeps the Wronskian of I and K", () => {
    const error = ([nu, x]) => {
      const wronskian = besselI(nu, x) * besselK(nu + 1, x) + besselI(nu + 1, x) * besselK(nu, x);
      return relativeError(wronskian, 1 / x);
    };
    expect(misses(randomCases(2, 2.5), 2e-14, error)).toEqual([]);
  });

  it("has the limits at 0 and infinity, and the parity of whole orders", () => {
    expect([besselJ(0, 0), besselJ(2.5, 0), besselI(0, 0), besselI(1, 0)]).toEqual([1, 0, 1, 0]);
    expect([besselY(0, 0), besselK(1, 0), besselJ(-0.5, 0)]).toEqual([-Infinity, Infinity, Infinity]);
    expect([besselJ, besselY, besselI, besselK].map((f) => f(1, Infinity))).toEqual([0, 0, Infinity, 0]);
    expect([besselJ(3, -2), besselJ(-3, 2), besselJ(-3, -2)]).toEqual(
      [-1, -1, 1].map((s) => s * besselJ(3, 2)),
    );
    expect([besselI(3, -2), besselI(-3, 2)]).toEqual([-besselI(3, 2), besselI(3, 2)]);
    expect(hankel2(1.5, 4)).toEqual({ re: besselJ(1.5, 4), im: -besselY(1.5, 4) });
  });

  it("overflows and underflows, and never gives NaN", () => {
    expect([besselJ(1e15, 1), besselY(1e15, 1), besselY(20, 1e-100)]).toEqual([0, -Infinity, -Infinity]);
    const sizes = [5e-324, 1e-308, 1e-160, 1e-99, 1e-20, 1, 30, 1e6, 1e15, 1e99, 1e101, 1e300];
    const cases = [0, 1e-300, 0.4, 0.6, 3, -3.5, 24, 1e3, 9e14].flatMap((nu) => sizes.map((x) => [nu, x]));
    const values = ([nu, x]) => [
      ...Object.values(kinds).flatMap((f) => parts(f(nu, x))),
      ...Object.values(kinds).flatMap((f) => (nu > 1e3 ? [] : parts(f(nu, { re: -x, im: x / 3 })))),
      ...Object.values(kinds).flatMap((f) => (nu > 1e3 ? [] : parts(f(nu, { re: x, im: 0 })))),
      ...Object.values(sphericalKinds).flatMap((f) => parts(f(Math.abs(Math.round(nu)), x))),
      ...Object.keys(kinds).flatMap((kind) => [
        ...besselSequence(kind, 4, x, { firstOrder: Math.abs(nu) % 1e4 }),
      ]),
    ];
    expect(cases.filter((row) => values(row).some(Number.isNaN))).toEqual([]);
  });

  it.each([
    [() => besselJ(0.5, -1), "x is -1"],
    [() => besselY(0, -1), "x is -1"],
    [() => besselK(0, NaN), "x is NaN"],
    [() => besselJ(NaN, 1), "order is NaN"],
    [() => besselJ(Infinity, 1), "order is Infinity"],
    [() => besselJ(0, "1"), "a number or { re, im }"],
    [() => besselJ(0, { re: 1, im: NaN }), "x.im is NaN"],
    [() => hankel1(0, { re: 0, im: 0 }), "other than 0"],
    [() => besselI(0, 1, { scale: true }), "a key of options"],
    [() => special.sphericalBesselJ(0.5, 1), "order is 0.5"],
    [() => besselSequence("H", 3, 1), 'kind is "H"'],
    [() => besselSequence("Y", 3, -1), "x is -1"],
    [() => besselSequence("J", 3, 1, { scaled: true }), "with the option scaled"],
    [() => besselCutoffOrder(10, 0), "eps is 0"],
  ])("refuses what is outside its domain (%#)", (call, message) => {
    expect(call).toThrow(
      expect.objectContaining({ code: "INVALID_ARGUMENT", message: expect.stringContaining(message) }),
    );
  });
});

describe("complex arguments", () => {
  it.each(Object.keys(kinds).map((kind, k) => [kind, k]))("gives %s in every quadrant", (kind, k) => {
    const error = ([nu, re, im, ...exact]) => {
      const sizes = exact.map((value) => Math.hypot(...value));
      const isLarge = Math.hypot(re, im) > Math.abs(nu);
      const oscillates = isLarge && (k < 2 ? Math.abs(im) < 1 : k === 4 && Math.abs(re) < 1);
      const scale = oscillates ? Math.max(sizes[k], sizes[k < 2 ? 2 : 5]) : sizes[k];
      return distance(kinds[kind](nu, { re, im }), exact[k]) / scale;
    };
    expect(misses(reference.plane, 1e-13, error)).toEqual([]);
  });

  it("scales I and K where they would leave the range", () => {
    const z = { re: 2000, im: 0 };
    expect(besselI(3, z, { scaled: true }).re / besselI(3, 2000, { scaled: true })).toBeCloseTo(1, 14);
    expect(besselK(3, z, { scaled: true }).re / besselK(3, 2000, { scaled: true })).toBeCloseTo(1, 14);
  });
});

describe("spherical functions", () => {
  it.each([0.3, 5, 700, -2])("have their closed forms at %d", (x) => {
    const { J, Y, I, K } = sphericalKinds;
    expect(J(1, x) * x).toBeCloseTo(Math.sin(x) / x - Math.cos(x), 14);
    expect(Y(0, x) * x).toBeCloseTo(-Math.cos(x), 14);
    expect((I(0, x) * x) / Math.sinh(x)).toBeCloseTo(1, 14);
    if (x > 0) expect(K(1, x, { scaled: true }) * x).toBeCloseTo((Math.PI / 2) * (1 + 1 / x), 13);
  });

  it.each([
    [2.5, 1],
    [-1.1, 0],
    [0, 2],
    [-3, -4],
  ])("have h_0 = -i exp(iz) / z at %d + %di", (re, im) => {
    const h = special.sphericalHankel1(0, { re, im });
    const product = { re: h.re * re - h.im * im, im: h.re * im + h.im * re };
    expect(
      distance(
        product,
        [Math.sin(re), -Math.cos(re)].map((v) => v * Math.exp(-im)),
      ) * Math.exp(im),
    ).toBeLessThan(1e-14);
  });

  it("keeps j_1 of a tiny argument", () => {
    expect([0, 3e-250].map((x) => special.sphericalBesselJ(1, x))).toEqual([0, 3e-250 / 3]);
  });
});

describe("a sequence", () => {
  const places = [
    0.2,
    1,
    2.404825557695773,
    37.5,
    300,
    { re: 40, im: 2 },
    { re: -3, im: -1 },
    { re: 0, im: 9 },
  ];

  it.each(Object.keys(kinds))("of %s agrees with its single values", (kind) => {
    for (const x of places) {
      for (const options of [
        {},
        { firstOrder: 2.25 },
        { spherical: true },
        { spherical: true, scale: 0.5 },
      ]) {
        const { firstOrder = 0, spherical, scale = 1 } = options;
        const table = spherical ? sphericalKinds : kinds;
        const values = besselSequence(kind, 70, x, options);
        const width = values.length / 70;
        const oscillates = (k) => "JY".includes(kind) && firstOrder + k < x;
        const size = (k) => Math.hypot(...parts(table[oscillates(k) ? "H1" : kind](firstOrder + k, x)));
        const error = ([k]) => {
          const unscale = scale ** ("JI".includes(kind) ? k : -k);
          const gaps = parts(table[kind](firstOrder + k, x)).map(
            (v, i) => v - values[width * k + i] * unscale,
          );
          return Math.hypot(...gaps) / size(k);
        };
        expect(
          misses(
            Array.from({ length: 70 }, (_, k) => [k, x, options]),
            1e-13,
            error,
          ),
        ).toEqual([]);
      }
    }
  });

  it("keeps its accuracy over 100,000 orders", () => {
    const x = 1e5;
    const [j, y] = ["J", "Y"].map((kind) => besselSequence(kind, 100_800, x));
    for (const k of [0, 1, 50_000, 99_990, 100_799]) {
      const { re, im } = hankel1(k, x);
      const modulus = k < x ? Math.hypot(re, im) : undefined;
      expect(Math.max(relativeError(j[k], re, modulus), relativeError(y[k], im, modulus))).toBeLessThan(
        1e-12,
      );
    }
  });

  it("stays in range under a scale, far below a wavelength", () => {
    const options = { spherical: true, scale: 1e-12 };
    const [j, h] = ["J", "H1"].map((kind) => besselSequence(kind, 101, { re: 1e-12, im: 0 }, options));
    // j_n y_n tends to -1 / ((2n + 1) x).
    expect(j[200] * h[201] * 201e-12).toBeCloseTo(-1, 12);
  });

  it("has the parity of its orders, and its limits at 0", () => {
    expect([...besselSequence("J", 3, -2)]).toEqual([0, 1, 2].map((n) => expect.closeTo(besselJ(n, -2), 15)));
    expect(besselSequence("Y", 2, -2, { spherical: true })[0]).toBeCloseTo(Math.cos(2) / 2, 15);
    expect([...besselSequence("J", 3, 0, { spherical: true })]).toEqual([1, 0, 0]);
    expect(besselSequence("K", 0, 1)).toHaveLength(0);
  });
});

describe("the cutoff order", () => {
  it.each([1e-6, 1, 10, 1e5, 1e9])("is where J and -1/Y of %d reach eps", (x) => {
    expect(besselJ(besselCutoffOrder(x, 1e-12), x) / 1e-12).toBeCloseTo(1, 6);
    expect(besselY(besselCutoffOrder(x, 1e-12, "Y"), x) * 1e-12).toBeCloseTo(-1, 6);
  });

  it("is x itself if the function is already small there", () => {
    expect([besselCutoffOrder(1000, 0.5), besselCutoffOrder(0, 1e-9)]).toEqual([1000, 0]);
  });
});
