import { describe, expect, it } from "vitest";
import {
  dwt,
  idwt,
  imodwt,
  modwt,
  wavedec,
  wavedecAdjoint,
  wavelet,
  waveletNames,
  waverec,
  waverecAdjoint,
} from "../src/index.js";
import { periodicAnalysis, periodicSynthesis } from "../src/transforms/periodic.js";
import { distance, dot, MODES, uniform } from "./signals.js";

const sizeOf = (shape) => shape.reduce((a, b) => a * b);
const mapBands = (bands, change) =>
  Object.fromEntries(Object.entries(bands).map(([name, band], k) => [name, change(band, k)]));
const dotBands = (a, b) => Object.keys(a).reduce((sum, name) => sum + dot(a[name], b[name]), 0);

/** The sample at p, by one reflection or step at a time. */
function extended(x, p, mode) {
  const n = x.length;
  if (p >= 0 && p < n) return x[p];
  const [end, outward] = p < 0 ? [0, -1] : [n - 1, 1];
  const at = (q) => extended(x, q, mode);
  if (mode === "zero") return 0;
  if (mode === "symmetric") return at(2 * end + outward - p);
  if (mode === "antisymmetric") return -at(2 * end + outward - p);
  if (mode === "constant" || n === 1) return x[end];
  if (mode === "reflect") return at(2 * end - p);
  if (mode === "antireflect") return 2 * x[end] - at(2 * end - p);
  if (mode === "smooth") return x[end] + Math.abs(p - end) * (x[end] - x[end - outward]);
  if (mode === "periodic" || n % 2 === 0) return at(p - outward * n);
  return p === n ? x[end] : at(p - outward * (n + 1));
}

function convolved(x, taps, mode) {
  const isTight = mode === "periodization";
  const band = new Float64Array(isTight ? Math.ceil(x.length / 2) : (x.length + taps.length - 1) >> 1);
  const lead = isTight ? taps.length / 2 : 1;
  for (let k = 0; k < band.length; k++) {
    for (let i = 0; i < taps.length; i++) band[k] += taps[i] * extended(x, 2 * k + lead - i, mode);
  }
  return band;
}

function expectDefinition(x, name, mode, levels) {
  const { decLo, decHi } = wavelet(name);
  const { bands } = wavedec(x, { wavelet: name, mode, levels });
  let smooth = x;
  for (let level = 1; level <= levels; level++) {
    const label = `${name} ${mode} ${x.length} level ${level}`;
    const scale = smooth.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
    expect(distance(bands[`d${level}`], convolved(smooth, decHi, mode)), label).toBeLessThan(1e-13 * scale);
    smooth = convolved(smooth, decLo, mode);
    if (level === levels) expect(distance(bands[`a${level}`], smooth), label).toBeLessThan(1e-13 * scale);
  }
}

describe("the decimated transform", () => {
  it("takes 1…5 to (3, 7, 10)/√2 with Haar, and back to 5 samples", () => {
    const coefficients = dwt([1, 2, 3, 4, 5], { wavelet: "haar", mode: "symmetric" });
    expect(
      distance(
        coefficients.approximation,
        [3, 7, 10].map((x) => x / Math.SQRT2),
      ),
    ).toBeLessThan(2e-15);
    expect(
      distance(
        coefficients.detail,
        [-1, -1, 0].map((x) => x / Math.SQRT2),
      ),
    ).toBeLessThan(2e-15);
    expect(distance(idwt(coefficients), [1, 2, 3, 4, 5])).toBeLessThan(4e-15);
  });

  it.each(MODES)(
    "follows its definition in the mode %s, even where the filter is longer than the signal",
    (mode) => {
      for (const name of ["haar", "db3", "sym8", "bior3.5"]) {
        for (const n of [1, 2, 3, 4, 7, 16, 45])
          expectDefinition(uniform(n), name, mode, Math.max(1, Math.floor(Math.log2(n))));
      }
    },
  );

  it.each(MODES)("does so, and comes back, for a signal long enough to go in tiles: %s", (mode) => {
    const k = MODES.indexOf(mode);
    const [x, name, levels] = [
      uniform(2 ** 17 + 13 * k),
      ["db2", "haar", "bior2.2"][k % 3],
      [7, 5, 2, 1][k % 4],
    ];
    expectDefinition(x, name, mode, levels);
    expect(distance(waverec(wavedec(x, { wavelet: name, mode, levels })), x)).toBeLessThan(1e-13);
  });

  it("comes back in every mode, to 1e-13 for every orthogonal wavelet and to 1e-12 for the others", () => {
    const x = uniform(1001);
    for (const name of waveletNames()) {
      for (const mode of MODES) {
        const error = distance(waverec(wavedec(x, { wavelet: name, mode })), x);
        expect(error, `${name} ${mode}`).toBeLessThan(name.includes(".") ? 1e-12 : 1e-13);
      }
    }
  });

  it("keeps the sum of squares at full depth under periodization", () => {
    const x = uniform(256);
    const { bands } = wavedec(x, { wavelet: "db38", mode: "periodization", levels: 8 });
    expect(bands.a8).toHaveLength(1);
    expect(dotBands(bands, bands) / dot(x, x)).toBeCloseTo(1, 14);
  });

  it("has PyWavelets' defaults for levels, and its order of bands", () => {
    expect(wavedec(uniform(1000))).toMatchObject({ wavelet: "db4", mode: "symmetric", levels: 7 });
    expect([55, 56].map((n) => wavedec(uniform(n)).levels)).toEqual([2, 3]);
    const { bandShapes } = wavedec(uniform(129 * 255), { shape: [129, 255], levels: 2 });
    expect(Object.keys(bandShapes)).toEqual(["aa2", "ad2", "da2", "dd2", "ad1", "da1", "dd1"]);
    expect([bandShapes.aa2, bandShapes.ad1]).toEqual([
      [37, 69],
      [68, 131],
    ]);
  });

  it.each([
    [[129, 255]],
    [[9, 14, 11]],
    [[5, 1100]],
    [
      [20, 3, 17],
      [2, 0],
    ],
    [[3, 40], [-1]],
    [[45001, 3], [0]],
    [[33001, 4]],
  ])("restores an array of %j along %j", (shape, axes) => {
    const x = uniform(sizeOf(shape));
    for (const mode of ["symmetric", "periodization", "periodic"]) {
      const decomposition = wavedec(x, { wavelet: "db2", shape, axes, mode, levels: 2 });
      expect(decomposition.shape).toEqual(shape);
      expect(distance(waverec(decomposition), x)).toBeLessThan(1e-13);
    }
  });

  it.each(MODES)("of an outer product is the outer product of transforms: %s", (mode) => {
    const outer = (factors) =>
      factors.reduce((all, next) => [...all].flatMap((a) => [...next].map((b) => a * b)));
    const factors = [9, 12, 17].map((n) => uniform(n, n));
    const options = { wavelet: "db2", mode };
    const { bands } = wavedec(outer(factors), { ...options, shape: [9, 12, 17], levels: 3 });
    expect(Object.keys(bands)).toHaveLength(22);
    for (const [name, band] of Object.entries(bands)) {
      const levels = Number(name[3]);
      const parts = factors.map((x, axis) => wavedec(x, { ...options, levels }).bands[name[axis] + levels]);
      expect(distance(band, outer(parts)), name).toBeLessThan(1e-13 * Math.max(10, ...band.map(Math.abs)));
    }
  });

  it("inverts bands that come with no shape, and filters of the caller's own", () => {
    const x = uniform(50);
    const bank = { ...wavelet("bior2.2"), name: "mine" };
    const { bands } = wavedec(x, { wavelet: bank, levels: 3 });
    expect(
      distance(waverec({ wavelet: "bior2.2", bands: mapBands(bands, (band) => [...band]) }), x),
    ).toBeLessThan(1e-14);
    expect(() => wavedec(x, { wavelet: { ...bank, recHi: [1, 2] } })).toThrow(/wavelet\.recHi/);
  });

  it("leaves its arguments as they were", () => {
    const x = uniform(200);
    const decomposition = wavedec(x);
    const before = structuredClone(decomposition);
    waverec(decomposition);
    wavedecAdjoint(decomposition);
    expect([x, decomposition]).toEqual([uniform(200), before]);
  });

  it.each([50, 2 ** 17 + 3])("overwrites earlier results of %i samples, with the same bits", (length) => {
    const [x, earlier, room] = [uniform(length), wavedec(uniform(length, 2)), uniform(length, 3)];
    const [fresh, reused] = [wavedec(x), wavedec(x, { into: earlier })];
    for (const [name, band] of Object.entries(fresh.bands)) {
      expect(reused.bands[name] === earlier.bands[name], name).toBe(true);
      expect(distance(reused.bands[name], band), name).toBe(0);
    }
    expect(waverec({ ...reused, into: room }) === room).toBe(true);
    expect(distance(room, waverec(fresh))).toBe(0);
  });

  it("has periodic steps in the papers' alignment", () => {
    const bank = wavelet("db5");
    for (const n of [2, 6, 64]) {
      const [x, smooth, detail, back] = [uniform(n), uniform(n / 2), uniform(n / 2), uniform(n, 2)];
      periodicAnalysis(bank, x, smooth, detail);
      const filtered = (taps) =>
        smooth.map((_, k) => taps.reduce((sum, tap, i) => sum + tap * x[(2 * k + i) % n], 0));
      expect(
        distance([...smooth, ...detail], [...filtered(bank.recLo), ...filtered(bank.recHi)]),
      ).toBeLessThan(1e-15);
      periodicSynthesis(bank, smooth, detail, back);
      expect(distance(back, x)).toBeLessThan(1e-15);
    }
  });
});

describe("the adjoints", () => {
  function expectAdjoints(options, tolerance) {
    const x = uniform(sizeOf(options.shape));
    const forward = wavedec(x, options);
    const y = { ...forward, bands: mapBands(forward.bands, (band, k) => uniform(band.length, k + 2)) };
    const scale = Math.max(1, Math.sqrt(dotBands(forward.bands, forward.bands)));
    expect(Math.abs(dotBands(forward.bands, y.bands) - dot(x, wavedecAdjoint(y)))).toBeLessThan(
      tolerance(scale),
    );
    expect(Math.abs(dot(waverec(y), x) - dotBands(y.bands, waverecAdjoint(x, options).bands))).toBeLessThan(
      tolerance(scale),
    );
  }

  it.each(MODES)("satisfy Wx·y = x·W*y to 1e-13 for db4 on 37 samples: %s", (mode) => {
    for (const levels of [1, 2]) expectAdjoints({ wavelet: "db4", mode, shape: [37], levels }, () => 1e-13);
  });

  it.each(MODES)("do for biorthogonal wavelets, short signals and arrays: %s", (mode) => {
    for (const shape of [[1], [2], [5], [13, 6], [4, 7, 5]]) {
      const levels = Math.min(...shape) < 4 ? 1 : 2;
      expectAdjoints({ wavelet: "bior2.4", mode, shape, levels }, (scale) => 1e-12 * scale);
    }
  });

  it.each(["periodization", "periodic", "antireflect"])("do in tiles: %s", (mode) => {
    expectAdjoints({ wavelet: "db3", mode, shape: [2 ** 17 + 5], levels: 6 }, (scale) => 1e-12 * scale);
  });
});

describe("the undecimated transform", () => {
  it("gives the circular Haar differences and means of 1…7", () => {
    const { bands } = modwt([1, 2, 3, 4, 5, 6, 7], { wavelet: "haar", levels: 1 });
    expect(distance(bands.d1, [-3, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5])).toBeLessThan(1e-15);
    expect(distance(bands.a1, [4, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5])).toBeLessThan(2e-15);
  });

  it("holds the decimated coefficients of every level", () => {
    const x = uniform(64);
    const { bands } = modwt(x, { wavelet: "haar", levels: 4 });
    const decimated = wavedec(x, { wavelet: "haar", levels: 4 }).bands;
    for (const level of [1, 2, 3, 4]) {
      const picked = bands[`d${level}`].filter((_, t) => (t + 1) % 2 ** level === 0);
      expect(
        distance(
          picked.map((d) => -d * 2 ** (level / 2)),
          decimated[`d${level}`],
        ),
      ).toBeLessThan(4e-15);
    }
  });

  it("shifts with the signal, keeps the sum of squares, and has its inverse for its transpose", () => {
    const rolled = (values) => values.map((_, t) => values.at(t - 5));
    const options = { wavelet: "sym6", levels: 5 };
    const x = uniform(37);
    const { bands } = modwt(x, options);
    for (const [name, band] of Object.entries(modwt(rolled(x), options).bands)) {
      expect(distance(band, rolled(bands[name]))).toBeLessThan(1e-15);
    }
    expect(dotBands(bands, bands)).toBeCloseTo(dot(x, x), 12);
    const y = mapBands(bands, (_, k) => uniform(37, k + 2));
    expect(dot(x, imodwt({ ...options, bands: y }))).toBeCloseTo(dotBands(bands, y), 13);
  });

  it.each([[[1]], [[7]], [[1001]], [[13, 22]], [[5, 6, 7]]])("restores an array of %j", (shape) => {
    const x = uniform(sizeOf(shape));
    const levels = Math.max(1, Math.floor(Math.log2(Math.min(...shape))));
    for (const name of ["db4", "coif3", "bior4.4", "rbio1.3"]) {
      expect(distance(imodwt(modwt(x, { wavelet: name, shape, levels })), x), name).toBeLessThan(1e-13);
    }
  });
});

describe("bad input", () => {
  const x = uniform(64);
  const good = wavedec(x, { levels: 2 });
  const withBands = (bands) => waverec({ ...good, bands: { ...good.bands, ...bands } });

  it.each([
    [() => wavedec([1, 2, 3, NaN, 4, 5]), "signal[3] is NaN"],
    [() => dwt([1, 2, 3, NaN, 4, 5], { wavelet: "bior1.5", mode: "zero" }), "signal[3] is NaN"],
    [() => modwt([1, 2, 3, -Infinity, 4, 5]), "signal[3] is -Infinity"],
    [() => wavedec(new Float64Array(2 ** 18).with(150_000, NaN)), "signal[150000] is NaN"],
    [() => wavedec([1.7e308, 1.7e308], { wavelet: "haar" }), "overflow"],
    [() => wavedec([]), "the length of signal is 0"],
    [
      () =>
        wavedec([
          [1, 2],
          [3, 4],
        ]),
      "flat array",
    ],
    [() => wavedec(x, "db4"), 'options is "db4"; expected an object'],
    [() => wavedec(x, { wavelet: "db0" }), "db1 to db38"],
    [() => wavedec(x, { mode: "sym" }), '"symmetric"'],
    [() => wavedec(x, { level: 2 }), '"levels"'],
    [() => wavedec(x, { levels: 7 }), "levels is 7; expected at most 6 for an axis of length 64"],
    [() => modwt(x, { levels: 3, shape: [16, 4] }), "at most 2 for an axis of length 4"],
    [() => wavedec(x, { levels: 0 }), "levels is 0"],
    [() => wavedec(x, { shape: [8, 9] }), "expected 72, for a shape of 8 × 9"],
    [() => wavedec(x, { shape: [2, 2, 4, 4] }), "1, 2 or 3"],
    [() => wavedec(x, { shape: [8, 8], axes: [1, -1] }), "axes[1] is -1"],
    [() => wavedec(x, { axes: [1] }), "axes[0] is 1"],
    [() => withBands({ d1: [1, 2] }), "the size of band d1 is 2; expected 35"],
    [() => withBands({ d2: undefined }), "bands.d2 is undefined"],
    [() => withBands({ d3: x }), 'a key of bands is "d3"'],
    [() => withBands({ d1: good.bands.d1.with(9, NaN) }), "bands.d1[9] is NaN"],
    [() => waverec([x, x]), "expected an object"],
    [() => waverec({ bands: { d1: x } }), "an approximation"],
    [() => waverec(modwt(x)), '"undecimated"'],
    [() => wavedec(x, { levels: 2, into: x }), "into is an object; expected an earlier result"],
    [() => wavedec(x, { levels: 3, into: good }), 'a key of into.bands is "a2"'],
    [
      () => wavedec(x, { levels: 2, wavelet: "db2", into: good }),
      "the length of into.bands.a2 is 21; expected 18",
    ],
    [() => waverec({ ...good, into: [...x] }), "expected a Float64Array"],
    [() => waverec({ ...good, into: new Float64Array(good.bands.d1.buffer, 0, 64) }), "shares no memory"],
    [() => imodwt(good), '"mode"'],
    [() => idwt({ approximation: x, detail: x.subarray(1) }), "the size of band"],
  ])("%# is refused", (call, message) => {
    expect(call).toThrow(message);
    expect(call).toThrow(expect.objectContaining({ code: "INVALID_ARGUMENT" }));
  });
});

it.each([
  ["idwt", idwt, dwt],
  ["waverec", waverec, wavedec],
  ["wavedecAdjoint", wavedecAdjoint, wavedec],
  ["imodwt", imodwt, modwt],
])("%s refuses options in a second argument, but serves map", (_name, inverse, forward) => {
  const coefficients = forward([1, 3, 5, 7], { wavelet: "haar" });
  expect(() => inverse(coefficients, { wavelet: "haar" })).toThrow("the second argument is an object");
  expect(() => inverse(coefficients, "haar")).toThrow('the second argument is "haar"');
  expect([coefficients].map(inverse)[0][3]).toBeCloseTo(7, 12);
});
