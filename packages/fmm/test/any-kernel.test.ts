import { inDimension, mathematicsOf } from "@farfield/expansions/internal";
import {
  coulomb,
  customKernel,
  directSum,
  laplace,
  planSum,
  plummer,
  stokes,
  sum,
  withShortRange,
  yukawa,
} from "@farfield/fmm";
import { relativeError } from "@farfield/fmm/internal";
import { besselK } from "@farfield/special";
import { describe, expect, it } from "vitest";
import { anyKernels, errorByFormula, inputOf } from "./any-kernels.js";
import { families } from "./families.js";
import { isFull } from "./reference.js";

const closeTo = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const withCode = (code, message) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

/** With leaves small enough for few points to have a far field. It fails unless expansions carried some of it. */
function sumWithFarField(options) {
  const own = mathematicsOf(inDimension(options.kernel, options.dim));
  let translated = 0;
  function operators(settings, context) {
    const real = own.operators(settings, context);
    for (const name of ["m2l", "m2p", "p2l"]) {
      const step = real[name].bind(real);
      real[name] = (list, ...tables) => {
        translated += (list.targets ?? list.groups).length;
        step(list, ...tables);
      };
    }
    return real;
  }
  const costs = () => ({ pair: 1, point: 10, box: 8000, setUp: 0 });
  const result = sum({
    ...options,
    kernel: { name: "watched", mathematics: { ...own, operators, costs } },
    method: "fmm",
  });
  expect(translated).toBeGreaterThan(0);
  return result;
}

describe.each(Object.keys(anyKernels))("%s is within eps", (name) => {
  const one = anyKernels[name];
  const k = Object.keys(anyKernels).indexOf(name);
  const names = Object.keys(families);
  // Set-up in space takes seconds beyond these.
  const decades = one.decades ?? (one.dim ? [1e-3, 1e-6, 1e-9, 1e-11] : [1e-2, 1e-3]);
  it.each(names.filter((_, f) => (isFull ? f % 4 === k % 4 : f === k)))("for %s", (family) => {
    const f = names.indexOf(family);
    const input = inputOf(one, family, 2400, f + 1);
    const eps = decades[(f + Math.floor(k / 2) + (f >> 2)) % decades.length];
    const result = sumWithFarField({ ...input, kernel: one.kernel, eps, partitions: 1 + (f % 3) });
    expect(errorByFormula(one, input, result, 100)).toBeLessThanOrEqual(eps);
  });
});

it.each(isFull ? [1e-4, 1e-6, 1e-9] : [1e-4])(
  "yukawa is within %d where the transfers are factored",
  (eps) => {
    const one = anyKernels["yukawa in space"];
    const input = inputOf(one, "cube", 12_000, 1);
    expect(
      errorByFormula(one, input, sumWithFarField({ ...input, kernel: one.kernel, eps }), 100),
    ).toBeLessThanOrEqual(eps);
  },
);

describe("known values", () => {
  it("of the Stokeslet", () => {
    const { potential } = sum({
      kernel: stokes(),
      sources: [0, 0, 0],
      charges: [1, 0, 0],
      targets: [1, 0, 0, 0, 1, 0],
    });
    expect([...potential]).toEqual(closeTo([0.0795774715, 0, 0, 0.0397887358, 0, 0]));
  });

  it.each(["skeleton", "chebyshev"])(
    "of exp(iπ|x − y|), alone and among zero charges, by %s",
    (compression) => {
      const evaluate = ([r], out) => out.set([Math.cos(Math.PI * r), Math.sin(Math.PI * Math.abs(r))]);
      const options = {
        kernel: customKernel({ dim: 1, complex: true, evaluate, compression }),
        targets: [0.5, 2],
        eps: 1e-10,
      };
      expect([...sum({ ...options, sources: [0, 1], charges: [1, 0, 1, 0] }).potential]).toEqual(
        closeTo([0, 2, 0, 0]),
      );
      const sources = Array.from({ length: 1000 }, (_, k) => (k < 2 ? k : k / 500));
      const charges = sources.flatMap((_, k) => [Number(k < 2), 0]);
      expect([...sumWithFarField({ ...options, sources, charges }).potential]).toEqual(closeTo([0, 2, 0, 0]));
    },
  );

  it("of K₀ and K₁, to rounding", () => {
    const radii = Array.from({ length: 200 }, (_, k) => 2 ** (k / 8 - 18));
    const targets = radii.flatMap((r) => [r, 0]);
    const { potential, gradient } = directSum({
      kernel: yukawa({ wavenumber: 1 }),
      dim: 2,
      sources: [0, 0],
      charges: [2 * Math.PI],
      targets,
    });
    radii.forEach((r, k) => {
      expect(Math.abs(potential[k] / besselK(0, r) - 1)).toBeLessThan(2e-15 * (10 + r));
      expect(Math.abs(gradient[2 * k] / besselK(1, r) + 1)).toBeLessThan(2e-15 * (10 + r));
    });
  });

  it("of a softened source at its own position", () => {
    const { potential, gradient } = sum({
      kernel: plummer({ softening: 0.5 }),
      sources: [1, 2, 3],
      charges: [3],
    });
    expect([...potential, ...gradient]).toEqual(closeTo([6, 0, 0, 0], 14));
  });
});

describe("in the plane", () => {
  const input = inputOf({ dim: 2 }, "cube", 2000, 1);
  function expectDirect(options, eps) {
    const [found, exact] = [sumWithFarField({ ...options, eps }), directSum(options)];
    expect(relativeError(found.potential, exact.potential, 1)).toBeLessThanOrEqual(eps);
    expect(relativeError(found.gradient, exact.gradient, 2)).toBeLessThanOrEqual(eps);
  }

  it("each wavenumber and eps has its own operators", () => {
    for (const [wavenumber, eps] of [
      [1, 1e-4],
      [2, 1e-4],
      [2, 1e-12],
      [1e-8, 1e-8],
      [200, 1e-8],
    ])
      expectDirect({ ...input, kernel: yukawa({ wavenumber }) }, eps);
  });

  it("coordinates may be tiny, huge or far from the origin", () => {
    for (const [scale, offset] of [
      [1e-10, 0],
      [1e20, 0],
      [1e-3, 1e6],
    ]) {
      const sources = input.sources.map((x) => scale * x + offset);
      expectDirect({ ...input, sources, kernel: yukawa({ wavenumber: 3 / scale }) }, 1e-8);
    }
  });

  it("a field that has decayed to almost nothing passes by the kernel at its decay length", () => {
    const options = {
      ...input,
      kernel: yukawa({ wavenumber: 30 }),
      targets: input.sources.map((x) => x + 3),
    };
    const exact = directSum(options).potential;
    const errors = sumWithFarField(options).potential.map((u, i) => Math.abs(u - exact[i]));
    expect(Math.max(...errors)).toBeLessThan(1e-6 * besselK(0, 1));
  });

  it("a plan takes many vectors, and each gives its own sum", () => {
    const { charges, ...points } = inputOf(anyKernels["stokes in the plane"], "plummer", 2000, 1);
    const many = [1, 2, 3].map((turn) => charges.map((_, k) => charges[(k + turn) % charges.length]));
    const plan = planSum({ ...points, kernel: stokes(), method: "fmm" });
    plan.apply({ charges: many }).forEach((result, v) => {
      expect(
        errorByFormula(anyKernels["stokes in the plane"], { ...points, charges: many[v] }, result, 50),
      ).toBeLessThan(1e-6);
    });
  });

  it("a short range may be wider than the leaves would be, and may cancel its base's singularity", () => {
    const [cutoff, factor] = [0.2, 1 / (2 * Math.PI)];
    const squared = (d) => (d[0] ** 2 + d[1] ** 2) / cutoff ** 2;
    const kernel = withShortRange(laplace(), {
      cutoff,
      evaluate: (d) => (factor * (Math.log(squared(d)) + 1 - squared(d))) / 2,
      gradient: (d, out) => out.set(d.map((x) => (factor * x * (1 / squared(d) - 1)) / cutoff ** 2)),
    });
    // Rankine's vortex, whose core turns as a solid.
    function formula(d, r, q, u, g) {
      u[0] += q[0] * factor * (r < cutoff ? (1 - squared(d)) / 2 - Math.log(cutoff) : -Math.log(r));
      for (const k of [0, 1]) g[k] -= (q[0] * factor * d[k]) / Math.max(r, cutoff) ** 2;
    }
    const few = inputOf({ dim: 2 }, "cube", 1000, 1);
    const result = sumWithFarField({ ...few, kernel, eps: 1e-9, partitions: 3 });
    expect(errorByFormula({ formula }, few, result)).toBeLessThan(1e-9);
  });
});

describe("refusals", () => {
  const line = { ...inputOf({ dim: 1 }, "cube", 1000, 1), method: "fmm" };

  it.each(["skeleton", "chebyshev"])("a kernel that does not compress by %s", (compression) => {
    for (const evaluate of [([r]) => Math.cos(3e4 * r * r), ([r]) => Number(Math.abs(r) < 0.4)]) {
      const kernel = customKernel({ name: "rough", dim: 1, evaluate, compression });
      expect(() => sum({ ...line, kernel })).toThrow(
        withCode("UNREACHABLE_TOLERANCE", /rough does not compress/),
      );
    }
  });

  const evaluate = () => 1;
  it.each([
    [/wavenumber is 0/, () => yukawa({ wavenumber: 0 })],
    [/softening is undefined/, () => plummer({})],
    [/viscosity is -1/, () => stokes({ viscosity: -1 })],
    [/dim is 4/, () => customKernel({ dim: 4, evaluate })],
    [/evaluate is undefined/, () => customKernel({ dim: 1 })],
    [/cutoff is NaN/, () => withShortRange(coulomb(), { cutoff: NaN, evaluate })],
    [/dim is 1; expected 2 or 3/, () => sum({ ...line, kernel: stokes() })],
    [
      /gave NaN at r/,
      () => sum({ ...line, kernel: customKernel({ dim: 1, evaluate: ([r]) => Math.sqrt(r) }) }),
    ],
    [/returned is an array/, () => sum({ ...line, kernel: customKernel({ dim: 1, evaluate: () => [1] }) })],
    [/derivatives is 1/, () => sum({ ...line, derivatives: 1, kernel: customKernel({ dim: 1, evaluate }) })],
    [/no dipoles/, () => sum({ kernel: yukawa({ wavenumber: 1 }), sources: [0, 0, 0], dipoles: [1, 0, 0] })],
  ])("%s", (message, act) => {
    expect(act).toThrow(withCode("INVALID_ARGUMENT", message));
  });
});

describe("a kernel of several numbers", () => {
  const pair = { sources: [0, 0, 2, 0], charges: [1, 0, 3, 0] };
  const complex = (evaluate) => customKernel({ dim: 2, complex: true, evaluate });

  it("cannot return one in their place", () => {
    expect(() => sum({ ...pair, kernel: complex(() => 1) })).toThrow(
      /evaluate .* is 1; expected its 2 numbers/,
    );
    const kernel = customKernel({ dim: 2, evaluate: () => 1, gradient: () => 5 });
    expect(() => sum({ ...pair, charges: [1, 3], kernel })).toThrow(
      /gradient .* is 5; expected its 2 numbers/,
    );
  });

  it("may return the one that it assigned", () => {
    expect([...sum({ ...pair, kernel: complex((r, out) => (out[1] = r[0])) }).potential]).toEqual([
      0, -6, 0, 2,
    ]);
    expect([...sum({ ...pair, kernel: complex((r, out) => (out[1] = r[1])) }).potential]).toEqual([
      0, 0, 0, 0,
    ]);
  });

  it("says how many numbers a charge has", () => {
    const short = { ...pair, charges: [1, 3] };
    expect(() => sum({ ...short, kernel: complex(() => 0) })).toThrow("2 numbers each: real and imaginary");
    expect(() => sum({ ...short, dim: 2, kernel: stokes() })).toThrow(/4, for 2 sources of 2 numbers each$/);
  });
});
