import { autocorrelationMoments } from "../src/filters/moments.js";
import { toWavelet } from "../src/filters/wavelet.js";
import { describe, expect, it } from "vitest";
import {
  autocorrelation,
  derivativeStencil,
  scalingMoments,
  wavedec,
  wavefun,
  wavelet,
  waveletMoments,
  waveletNames,
} from "../src/index.js";
import { distance, dot } from "./signals.js";

const orthogonalNames = waveletNames().filter((name) => !name.includes("."));
const root = Math.sqrt;

/** Σ taps_k (k - centre)^m, relative to the size of its terms. */
function relativeMoment(taps, m, centre = (taps.length - 1) / 2) {
  const terms = taps.map((tap, k) => tap * (k - centre) ** m);
  return Math.abs(terms.reduce((a, b) => a + b)) / terms.reduce((sum, term) => sum + Math.abs(term), 0);
}

describe("the filters", () => {
  it("have PyWavelets' 105 names", () => {
    expect(waveletNames()).toHaveLength(105);
    expect(waveletNames()).toEqual(
      expect.arrayContaining(["haar", "db38", "sym20", "coif17", "bior6.8", "rbio3.9"]),
    );
  });

  it("match the closed forms, in PyWavelets' order and signs", () => {
    expect([...wavelet("haar").decHi]).toEqual([-Math.SQRT1_2, Math.SQRT1_2]);
    const h = [1 + root(3), 3 + root(3), 3 - root(3), 1 - root(3)].map((x) => x / root(32));
    const db2 = wavelet("db2");
    expect(distance(db2.recLo, h)).toBeLessThan(3e-16);
    expect(distance(db2.decLo, h.toReversed())).toBeLessThan(3e-16);
    expect(distance(db2.decHi, [-h[0], h[1], -h[2], h[3]])).toBeLessThan(3e-16);
    const coif1 = [1 - root(7), 5 + root(7), 14 + 2 * root(7), 14 - 2 * root(7), 1 - root(7), root(7) - 3];
    expect(
      distance(
        wavelet("coif1").recLo,
        coif1.map((x) => x / root(512)),
      ),
    ).toBeLessThan(3e-16);
    const { decLo, recLo } = wavelet("bior2.2");
    expect(
      distance(
        decLo,
        [0, -1, 2, 6, 2, -1].map((x) => x / root(32)),
      ),
    ).toBeLessThan(3e-16);
    expect(
      distance(
        recLo,
        [0, 1, 2, 1, 0, 0].map((x) => x / root(8)),
      ),
    ).toBeLessThan(3e-16);
  });

  it("of the 9/7 pair are those of JPEG 2000", () => {
    const standard = [
      0.6029490182363579, 0.2668641184428723, -0.07822326652898785, -0.01686411844287495, 0.02674875741080976,
    ];
    expect(
      distance(
        wavelet("bior4.4").decLo.subarray(5),
        standard.map((x) => x * Math.SQRT2),
      ),
    ).toBeLessThan(1e-14);
  });

  it("all reconstruct perfectly, and have their vanishing moments and no more", () => {
    for (const name of waveletNames()) {
      const { decLo, decHi, recLo, length, vanishingMoments, orthogonal } = wavelet(name);
      for (let n = 1; n < 2 * length - 1; n += 2) {
        const product = decLo.reduce((sum, tap, k) => sum + tap * (recLo[n - k] ?? 0), 0);
        expect(Math.abs(product - (n === length - 1 ? 1 : 0)), name).toBeLessThan(1e-15);
      }
      // High moments weigh the smallest taps most, so this tests their relative accuracy.
      for (let m = 0; m < vanishingMoments; m++)
        expect(relativeMoment(decHi, m, -1), name).toBeLessThan(1e-15);
      if (length <= 20) expect(relativeMoment(decHi, vanishingMoments), name).toBeGreaterThan(1e-4);
      expect(orthogonal, name).toBe(orthogonalNames.includes(name) || name.endsWith("1.1"));
    }
  });

  it("of the coiflets have vanishing scaling moments too", () => {
    for (let order = 1; order <= 17; order++) {
      const { recLo } = wavelet(`coif${order}`);
      for (let m = 1; m < 2 * order; m++) expect(relativeMoment(recLo, m, 2 * order)).toBeLessThan(1e-15);
    }
  });

  it("are copies, which a caller may change", () => {
    wavelet("db3").decLo.fill(0);
    expect(wavelet("db3").decLo[0]).toBeCloseTo(0.0352262918857095, 15);
  });

  it.each(["db39", "sym1", "coif0", "bior2.3", "DB4", "", "constructor", 4, null])(
    "refuse %j, and list the known ones",
    (name) => {
      expect(() => wavelet(name)).toThrow(
        /haar, db1 to db38, sym2 to sym20, coif1 to coif17, or bior or rbio with 1\.1, .* 6\.8/,
      );
    },
  );
});

describe("moments and autocorrelations", () => {
  it("give Beylkin's fractions", () => {
    expect([...autocorrelation("db2")]).toEqual([2, 9 / 8, 0, -1 / 8]);
    expect([...autocorrelation("sym3")]).toEqual([2, 75 / 64, 0, -25 / 128, 0, 3 / 128]);
    expect(() => autocorrelation("bior2.2")).toThrow(/orthogonal/);
  });

  it("agree with the sums over the taps", () => {
    for (const name of orthogonalNames) {
      const { recLo: h } = wavelet(name);
      expect(
        distance(
          autocorrelation(name),
          h.map((_, n) => 2 * dot(h.subarray(n), h)),
        ),
        name,
      ).toBeLessThan(2e-15);
    }
  });

  it("are those of the box, the hat and the Haar wavelet", () => {
    expect(distance(scalingMoments("haar", 5), [1, 1 / 2, 1 / 3, 1 / 4, 1 / 5])).toBeLessThan(1e-15);
    expect(distance(waveletMoments("haar", 4), [0, -1 / 4, -1 / 4, -7 / 32])).toBeLessThan(1e-15);
    expect(distance(autocorrelationMoments("haar", 5), [1, 0, 1 / 6, 0, 1 / 15])).toBeLessThan(1e-15);
  });

  it.each(["db6", "coif2", "bior3.5"])("of %s agree with quadrature on its values", (name) => {
    const { x, phi, psi } = wavefun(name, { level: 10 });
    const integrals = (f) =>
      Array.from(
        { length: 8 },
        (_, m) =>
          dot(
            f,
            x.map((t) => t ** m),
          ) / 1024,
      );
    const scale = (moments) => moments.map((moment, m) => moment / 5 ** m);
    expect(distance(scale(scalingMoments(name, 8)), scale(integrals(phi)))).toBeLessThan(1e-10);
    expect(distance(scale(waveletMoments(name, 8)), scale(integrals(psi)))).toBeLessThan(1e-10);
  });

  it("of the autocorrelation are those of a difference of two variables with the density φ", () => {
    const mu = scalingMoments("db2", 5);
    const fourth = 2 * mu[4] - 8 * mu[3] * mu[1] + 6 * mu[2] ** 2;
    expect(distance(autocorrelationMoments("db2", 5), [1, 0, 0, 0, fourth])).toBeLessThan(1e-14);
  });
});

describe("wavefun", () => {
  it("gives db2's exact values", () => {
    const { x, phi, psi } = wavefun("db2", { level: 1 });
    expect([...x]).toEqual([0, 0.5, 1, 1.5, 2, 2.5, 3]);
    const s = root(3);
    expect(distance(phi, [0, (2 + s) / 4, (1 + s) / 2, 0, (1 - s) / 2, (2 - s) / 4, 0])).toBeLessThan(5e-15);
    expect(distance(psi, [0, -1 / 4, (1 - s) / 2, s, -(1 + s) / 2, 1 / 4, 0])).toBeLessThan(5e-15);
  });

  it("takes the value on the right of a jump", () => {
    expect(distance(wavefun("haar", { level: 2 }).psi, [1, 1, -1, -1, 0])).toBeLessThan(1e-15);
    expect(distance(wavefun("bior1.3", { level: 0 }).phi, [0, 0, 1, 0, 0, 0])).toBeLessThan(1e-15);
  });

  it("gives a partition of unity for every wavelet but the three whose scaling function is unbounded", () => {
    const refused = waveletNames().filter((name) => {
      let phi;
      try {
        phi = wavefun(name, { level: 2 }).phi;
      } catch (error) {
        return error.message.includes("bounded");
      }
      expect(
        phi.reduce((sum, value, i) => (i % 4 === 1 ? sum + value : sum), 0),
        name,
      ).toBeCloseTo(1, 13);
    });
    expect(refused).toEqual(["rbio2.2", "rbio3.1", "rbio3.3"]);
  });
});

describe("a caller's own filters", () => {
  function withTaps(name, change) {
    const bank = wavelet(name);
    for (const key of ["decLo", "decHi", "recLo", "recHi"]) bank[key] = bank[key].map(change);
    return bank;
  }

  it("may be those of any named wavelet", () => {
    for (const name of waveletNames()) {
      expect(wavedec([1, 2, 3], { wavelet: wavelet(name) }).bands).toEqual(
        wavedec([1, 2, 3], { wavelet: name }).bands,
      );
    }
    const rounded = withTaps("coif2", (tap) => Number(tap.toFixed(12)));
    expect(distance(derivativeStencil(rounded).values, derivativeStencil("coif2").values)).toBeLessThan(1e-9);
  });

  it.each([
    ["that sum to 2", (tap) => tap * Math.SQRT2],
    ["of four digits", (tap) => Number(tap.toFixed(4))],
  ])("serve a transform but no operator, with taps %s", (_, change) => {
    const bank = withTaps("db2", change);
    expect(wavedec([1, 2, 3], { wavelet: bank }).bands.d1).toHaveLength(3);
    expect(() => derivativeStencil(bank)).toThrow(/filters that are orthonormal/);
  });

  it("may not claim more vanishing moments than they have", () => {
    expect(() => derivativeStencil({ ...wavelet("coif1"), vanishingMoments: 3 })).toThrow(
      "wavelet.vanishingMoments is 3; expected at most 2",
    );
  });
});

it("keeps a named wavelet's identity when it is passed on, since its stencils are remembered under that", () => {
  const bank = toWavelet("wavelet", "db4");
  expect(toWavelet("wavelet", bank)).toBe(bank);
  expect(toWavelet("wavelet", wavelet("db4"))).not.toBe(bank);
});
