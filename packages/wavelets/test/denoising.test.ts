import { describe, expect, it } from "vitest";
import { denoise, threshold, wavedec, waverec } from "../src/index.js";
import { noiseGain, robustDeviation } from "../src/denoising/noise.js";
import { toWavelet } from "../src/filters/wavelet.js";
import { distance, dot, normal, uniform } from "./signals.js";

const rms = (a, b) => Math.sqrt(a.reduce((sum, x, i) => sum + (x - b[i]) ** 2, 0) / a.length);
const heaviSine = (t) => 4 * Math.sin(4 * Math.PI * t) - Math.sign(t - 0.3) - Math.sign(0.72 - t);
const clean = new Float64Array(4001).map((_, i) => heaviSine(i / 4001));
const noisy = normal(4001).map((z, i) => clean[i] + 0.5 * z);

describe("threshold", () => {
  it.each(["soft", "hard", "garrote"])("changes nothing at 0 under the %s rule", (rule) => {
    expect([...threshold([0, 1, -2], 0, { rule })]).toEqual([0, 1, -2]);
  });

  it("shrinks by each rule, into a copy", () => {
    const values = Float64Array.of(-4, -2, -1, 0, 1.5, 8);
    expect([...threshold(values, 2)]).toEqual([-2, 0, 0, 0, 0, 6]);
    expect([...threshold(values, 2, { rule: "hard" })]).toEqual([-4, -2, 0, 0, 0, 8]);
    expect([...threshold(values, 2, { rule: "garrote" })]).toEqual([-3, 0, 0, 0, 0, 7.5]);
  });

  it("refuses bad input", () => {
    expect(() => threshold([1, 2, 3, NaN, 4, 5], 1)).toThrow("values[3]");
    expect(() => threshold([1], -1)).toThrow("the threshold is -1");
    expect(() => threshold([1], 1, { rule: "firm" })).toThrow('"garrote"');
  });
});

describe("the noise", () => {
  it("is estimated from the median, with ties and at any length", () => {
    for (const n of [1, 2, 5, 100, 101]) {
      for (const values of [uniform(n), uniform(n).map((x) => Math.round(2 * x))]) {
        const sorted = values.map(Math.abs).sort();
        expect(0.6744897501960817 * robustDeviation(values)).toBeCloseTo(
          (sorted[(n - 1) >> 1] + sorted[n >> 1]) / 2,
          14,
        );
      }
    }
  });

  it("in a biorthogonal band is the norm of a row of the transform", () => {
    const options = { wavelet: "bior3.3", mode: "periodization", levels: 3 };
    const columns = Array.from(
      { length: 128 },
      (_, p) => wavedec(new Float64Array(128).with(p, 1), options).bands,
    );
    for (const name of ["d1", "d2", "d3", "a3"]) {
      const row = columns.map((bands) => bands[name][0]);
      const gain = noiseGain(toWavelet("wavelet", "bior3.3"), { key: name[0], level: Number(name[1]) });
      expect(gain).toBeCloseTo(Math.sqrt(dot(row, row)), 13);
    }
  });
});

describe("denoise", () => {
  it.each([
    {},
    { threshold: "sure" },
    { threshold: "universal", levels: 5 },
    { rule: "hard" },
    { rule: "garrote", wavelet: "bior4.4" },
    { rule: "hard", undecimated: true },
  ])("finds the noise and removes two thirds of it with %j", (options) => {
    const { signal, sigmas } = denoise(noisy, options);
    expect(sigmas).toEqual([expect.closeTo(0.5, 1)]);
    expect(rms(signal, clean)).toBeLessThan(0.5 / 3);
  });

  it("is the transform, the universal threshold and the inverse", () => {
    const decomposition = wavedec(noisy, { levels: 4 });
    const t = 0.4 * Math.sqrt(2 * Math.log(noisy.length));
    for (const name of ["d1", "d2", "d3", "d4"])
      decomposition.bands[name] = threshold(decomposition.bands[name], t);
    for (const options of [{ threshold: "universal", sigma: 0.4 }, { threshold: t }]) {
      expect(distance(denoise(noisy, { levels: 4, ...options }).signal, waverec(decomposition))).toBeLessThan(
        1e-13,
      );
    }
  });

  it("when undecimated, is the mean over all shifts", () => {
    const x = noisy.slice(1100, 1228);
    const options = { wavelet: "bior2.2", levels: 3, threshold: 0.7, mode: "periodization" };
    const rolled = (values, shift) => values.map((_, t) => values[(t + shift + 128) % 128]);
    const all = Array.from({ length: 8 }, (_, shift) =>
      rolled(denoise(rolled(x, shift), options).signal, -shift),
    );
    const mean = x.map((_, t) => all.reduce((sum, one) => sum + one[t], 0) / 8);
    expect(distance(denoise(x, { ...options, undecimated: true }).signal, mean)).toBeLessThan(1e-13);
  });

  it("cleans an image", () => {
    const disc = new Float64Array(100 * 121).map((_, p) =>
      Math.hypot(Math.floor(p / 121) - 50, (p % 121) - 60) < 30 ? 1 : 0,
    );
    const image = normal(disc.length).map((z, p) => disc[p] + 0.3 * z);
    for (const undecimated of [false, true]) {
      expect(rms(denoise(image, { shape: [100, 121], undecimated }).signal, disc)).toBeLessThan(0.12);
    }
  });

  it("gives each column its own noise, at any scale", () => {
    const table = [...noisy].flatMap((x) => [1e-200 * x, 1e200 * x]);
    const { signal, sigmas } = denoise(table, { shape: [4001, 2], axes: [0] });
    const alone = denoise(noisy);
    expect([sigmas[0] * 1e200, sigmas[1] / 1e200]).toEqual(
      [0, 1].map(() => expect.closeTo(alone.sigmas[0], 12)),
    );
    const rescaled = signal.map((x, p) => (p % 2 ? x / 1e200 : x * 1e200));
    expect(
      distance(
        rescaled,
        [...alone.signal].flatMap((x) => [x, x]),
      ),
    ).toBeLessThan(1e-12);
  });

  it("leaves a signal with no noise as it is", () => {
    for (const x of [new Float64Array(50), new Float64Array(50).fill(3, 21), [7]]) {
      for (const estimator of ["bayes", "sure", "universal"]) {
        expect(distance(denoise(x, { wavelet: "haar", threshold: estimator }).signal, x)).toBeLessThan(1e-14);
      }
    }
  });

  it("refuses bad input", () => {
    expect(() => denoise([1, 2, 3, NaN, 4, 5], { shape: [3, 2], axes: [0] })).toThrow("signal[3]");
    expect(() => denoise(noisy, { threshold: "visu" })).toThrow('"universal"');
    expect(() => denoise(noisy, { sigma: -1 })).toThrow("sigma is -1");
    expect(() => denoise(noisy, { undecimated: true, mode: "zero" })).toThrow("periodic");
  });
});
