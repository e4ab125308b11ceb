import { coarseEntry, stencilAt } from "../src/operators/convolutions/stencil.js";
import { describe, expect, it } from "vitest";
import {
  allShifts,
  autocorrelation,
  derivativeStencil,
  shift,
  shiftStencil,
  shiftTable,
  wavedec,
  wavefun,
  wavelet,
  waverec,
} from "../src/index.js";
import { distance, uniform } from "./signals.js";

const rolled = (x, by) => x.map((_, k) => x.at((k - by) % x.length));
/** The taps from -100 to 100. */
const spread = ({ first, values }) => new Float64Array(201).map((_, k) => values[k - 100 - first] ?? 0);

/** The stencil on the next coarser scale, for the autocorrelation a: one step of Candela's Algorithm 1. */
function coarsenStencil(stencil, a) {
  const reach = a.length - 1;
  const first = Math.ceil((stencil.first - reach) / 2);
  const last = Math.floor((stencil.first + stencil.values.length - 1 + reach) / 2);
  const r = (l) => stencilAt(stencil, l);
  return { first, values: new Float64Array(last - first + 1).map((_, k) => coarseEntry(r, a, first + k)) };
}

/** The l-th derivative of sin(ωk + 1), delayed. */
function wave(size, by = 0, l = 0) {
  const omega = (2 * Math.PI) / size;
  return new Float64Array(size).map(
    (_, k) => omega ** l * Math.sin(omega * (k - by) + 1 + (l * Math.PI) / 2),
  );
}

describe("all circulant shifts", () => {
  it.each([
    ["haar", 2, 1],
    ["db3", 32, 5],
    ["coif2", 24, 3],
    ["bior3.5", 20, 2],
  ])("by %s of %i samples are the transforms of the shifted signals", (name, size, levels) => {
    const x = uniform(size);
    const all = allShifts(x, { wavelet: name, levels });
    for (let by = -2; by <= size + 1; by++) {
      const { bands, ...facts } = wavedec(rolled(x, by), { wavelet: name, levels, mode: "periodization" });
      const found = all.at(by);
      expect(found).toMatchObject(facts);
      for (const [band, values] of Object.entries(bands)) {
        expect(distance(found.bands[band], values)).toBeLessThan(1e-14);
        expect(
          distance(
            values.map((_, k) => all.coefficient(by, band, k)),
            values,
          ),
        ).toBeLessThan(1e-14);
      }
      expect(distance(waverec(found), rolled(x, by))).toBeLessThan(1e-14);
    }
  });

  it("have wavedec's levels by default, as far as the length can be halved", () => {
    expect([1024, 1000, 6].map((size) => allShifts(uniform(size)).levels)).toEqual([7, 3, 1]);
  });
});

describe("a shift's stencil", () => {
  it("interpolates linearly for Haar, and by the cubic at a half for db2", () => {
    expect(shiftStencil("haar", -2.75)).toEqual({ first: -3, values: Float64Array.of(0.75, 0.25) });
    const values = Float64Array.of(0, -1, 9, 9, -1, 0).map((sixteenths) => sixteenths / 16);
    expect(shiftStencil("db2", 0.5)).toEqual({ first: -2, values });
  });

  it("is the integral of the shifted scaling functions", () => {
    const { phi } = wavefun("db6", { level: 10 });
    const integral = (k) =>
      phi.reduce((sum, value, i) => sum + value * (phi[i + 333 - 1024 * k] ?? 0), 0) / 1024;
    const { first, values } = shiftStencil("db6", 333 / 1024);
    expect(
      distance(
        values,
        values.map((_, k) => integral(first + k)),
      ),
    ).toBeLessThan(1e-11);
  });

  it.each([
    ["db2", 1],
    ["sym4", 0],
    ["db4", 3],
    ["coif2", 2],
  ])("of %s for derivative %i is that of Algorithm 1 at dyadic shifts", (name, derivative) => {
    for (const j of [-21, -8, 1, 6, 13]) {
      let stencil = derivativeStencil(name, derivative);
      stencil = { ...stencil, first: stencil.first + j };
      for (let bit = 0; bit < 3; bit++) stencil = coarsenStencil(stencil, autocorrelation(name));
      const exact = spread(stencil).map((r) => r * 8 ** derivative);
      expect(distance(spread(shiftStencil(name, j / 8, { derivative })), exact)).toBeLessThan(1e-12);
    }
  });

  it.each([
    ["haar", 0],
    ["db2", 1],
    ["db3", 2],
    ["db4", 3],
    ["db5", 4],
    ["db6", 4],
    ["db10", 6],
  ])("of %s differentiates polynomials at any real shift, up to order %i and no further", (name, most) => {
    const { vanishingMoments } = wavelet(name);
    for (let derivative = 0, factorial = 1; derivative <= most; factorial *= ++derivative) {
      for (const by of [1 / 3, -Math.PI, 1e-300, -1e-20, 1 - 2 ** -53]) {
        const { first, values } = shiftStencil(name, by, { derivative });
        for (let power = 0; power < 2 * vanishingMoments; power++) {
          const terms = values.map((r, k) => r * (by - first - k) ** power);
          const size = terms.reduce((sum, term) => sum + Math.abs(term), 1);
          const error = terms.reduce((sum, term) => sum + term) - (power === derivative ? factorial : 0);
          expect(Math.abs(error) / size, `${derivative} ${by} ${power}`).toBeLessThan(1e-12);
        }
      }
    }
    expect(() => shiftStencil(name, 0.5, { derivative: most + 1 })).toThrow(`expected at most ${most},`);
  });
});

describe("shift", () => {
  it("by an integer only moves the samples", () => {
    const x = uniform(7);
    for (const by of [0, 3, -1, 1e15]) expect(shift(x, by)).toEqual(rolled(x, by));
  });

  it.each([0, 1, 2, 3])("delays derivative %i of a sine", (derivative) => {
    for (const by of [0.1, -7.3, 2, 100.5]) {
      const found = shift(wave(45), by, { wavelet: "db8", derivative });
      expect(distance(found, wave(45, by, derivative))).toBeLessThan(1e-13);
    }
  });

  it.each(["db38", "coif17"])("is as accurate with %s, whose stencil is longer than the signal", (name) => {
    expect(distance(shift(wave(9), 0.1, { wavelet: name }), wave(9, 0.1))).toBeLessThan(1e-14);
  });
});

describe("a table of shifts", () => {
  it("holds the exact stencils of its own shifts", () => {
    const table = shiftTable("db5", { bits: 3 });
    for (const by of [-1.125, 0, 0.875, 5]) {
      expect(distance(spread(table.at(by)), spread(shiftStencil("db5", by)))).toBeLessThan(1e-15);
    }
  });

  it.each([
    [0, 0],
    [0, 3],
    [2, 1],
    [4, 2],
    [3, 4],
  ])("of %i bits and order %i has Taylor's remainder for its error", (bits, order) => {
    const table = shiftTable("db10", { bits, order });
    const step = 0.4 / 2 ** bits;
    const remainder = ((2 * Math.PI * step) / 32) ** (order + 1) / [1, 2, 6, 24, 120][order];
    for (const by of [step, -step, 3 - step, -2 + 2 ** -bits + step]) {
      expect(distance(table.apply(wave(32), by), wave(32, by)) / remainder).toBeCloseTo(1, 1);
    }
  });
});

it.each([
  [() => allShifts(uniform(7)), "a multiple of 2^levels, which is 2"],
  [() => allShifts(uniform(24), { levels: 4 }), "a multiple of 2^levels, which is 16"],
  [() => allShifts(uniform(16), { levels: 5 }), "at most 4"],
  [() => allShifts([1, 2, 3, NaN, 4, 5]), "signal[3] is NaN"],
  [() => allShifts(uniform(8)).at(0.5), "shift is 0.5"],
  [() => allShifts(uniform(8)).coefficient(0, "d2", 0), "one of a1, d1"],
  [() => allShifts(uniform(8)).coefficient(0, "d1", 4), "from 0 to 3"],
  [() => shift([], 1), "the length of signal is 0"],
  [() => shift([1, 2, 3, NaN], 1), "signal[3] is NaN"],
  [() => shift([1, 2], NaN), "the shift is NaN"],
  [() => shift([1, 2], 0.5, { wavelet: "bior2.2" }), "an orthogonal wavelet"],
  [() => shift([1, 2], 0.5, { order: 1 }), '"derivative"'],
  [() => shiftStencil("db2", 1, { derivative: 2 }), "db2 cannot represent"],
  [() => shiftStencil("db4", 0.5, { derivative: 1e9 }), "at most 3"],
  [() => shiftTable("db2"), "order is 2; expected at most 1"],
  [() => shiftTable("db4", { bits: 17 }), "bits is 17"],
  [() => shiftTable("db4").at(Infinity), "the shift is Infinity"],
])("bad input %# is refused", (call, message) => {
  expect(call).toThrow(message);
  expect(call).toThrow(expect.objectContaining({ code: "INVALID_ARGUMENT" }));
});
