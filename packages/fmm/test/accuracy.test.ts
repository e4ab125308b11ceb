import { activeInstructionSet, availableInstructionSets, useInstructionSet } from "@farfield/simd";
import { afterEach, describe, expect, it, vi } from "vitest";
import { runInline } from "@farfield/core/internal";
import { coulomb, mathematicsOf } from "@farfield/expansions/internal";
import { sum, sumJob } from "../src/index.js";
import { families, withDipoles } from "./families.js";
import { expectWithin, isFull, reference } from "./reference.js";

vi.setConfig({ testTimeout: 900_000 });
const decades = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12];
const best = activeInstructionSet();
afterEach(() => useInstructionSet(best));

/** The sum, after checking that expansions carried some of it. */
function sumWithFarField(options) {
  const mathematics = mathematicsOf(coulomb());
  let translated = 0;
  function operators(...args) {
    const real = mathematics.operators(...args);
    const watch =
      (name) =>
      (list, ...tables) => {
        translated += (list.targets ?? list.groups).length;
        real[name](list, ...tables);
      };
    return { ...real, m2l: watch("m2l"), m2p: watch("m2p"), p2l: watch("p2l") };
  }
  // The JavaScript path is given few points, so it needs smaller leaves to have a far field.
  const costs = (order) => ({
    ...mathematics.costs(order),
    box: mathematics.costs(order).box / (activeInstructionSet() === "js" ? 6 : 1),
  });
  const kernel = { name: "watched", mathematics: { ...mathematics, operators, costs } };
  const result = runInline(sumJob({ ...options, kernel, method: "fmm" }));
  expect(translated).toBeGreaterThan(0);
  return result;
}

// This field is about fifty times smaller than charges of random sign would give, which is the design's case of
// cancellation: at the last decade it is held to their field, by way of the decade before.
const promised = (family, eps) =>
  family === "targets around a neutral globule" ? Math.max(eps, 1e-11) : eps;

describe.each(availableInstructionSets())("on %s, potential and gradient are within eps", (set) => {
  const names = Object.keys(families);
  const count = set === "js" ? 4000 : set === best ? 24_000 : 12_000;
  const isCovered = (f) => isFull || set === best || f % 5 === set.length % 5;

  it.each(names.filter((_, f) => isCovered(f)))("for %s", (family) => {
    const f = names.indexOf(family);
    const input = families[family](count, f + 1);
    const exact = reference(input);
    // The quick sweep gives each family three decades, and each decade several families.
    const quick = set === best ? (d) => d % 4 === f % 4 : (d) => d === f % (set === "js" ? 5 : 11);
    useInstructionSet(set);
    for (const eps of decades.filter((_, d) => isFull || quick(d))) {
      expectWithin(promised(family, eps), sumWithFarField({ ...input, eps, partitions: 1 + (f % 4) }), exact);
    }
  });
});

describe("with dipoles and Hessians", () => {
  const names = isFull ? Object.keys(families) : ["plummer", "grid", "targets all around"];
  it.each(names)("every field is within its tolerance for %s", (family) => {
    const charged = families[family](12_000, 7);
    const both = withDipoles(charged, 7);
    for (const input of [charged, both, { ...both, charges: undefined }]) {
      const exact = reference({ ...input, derivatives: 2 }, 500);
      for (const eps of isFull ? [1e-2, 1e-4, 1e-6, 1e-9, 1e-12] : [1e-3, 1e-7]) {
        for (const derivatives of isFull ? [0, 1, 2] : [2]) {
          expectWithin(promised(family, eps), sumWithFarField({ ...input, eps, derivatives }), exact);
        }
      }
    }
  });
});

describe("the order rises where a table of orders would fail", () => {
  it.each([10, 18])("for one heavy body at loose tolerances, from the seed %i", (seed) => {
    const input = families["one heavy body"](12_000, seed);
    const exact = reference(input);
    for (const eps of [3e-2, 1e-2, 3e-3]) expectWithin(eps, sumWithFarField({ ...input, eps }), exact);
  });

  it.each(["one heavy body", "targets around a neutral globule"])(
    "for %s, in any unit of charge",
    (family) => {
      const input = { ...families[family](2000, 4), eps: 1e-6, method: "fmm", partitions: 2 };
      const orderAt = (unit) => sum({ ...input, charges: input.charges.map((q) => unit * q) }).settings.order;
      const order = orderAt(1);
      expect(order).toBeGreaterThan(sum({ ...families.cube(10, 1), method: "fmm" }).settings.order);
      expect([2 ** -700, 2 ** 700].map(orderAt)).toEqual([order, order]);
    },
  );

  it.each(["one heavy body", "two specks in a wide box", "targets all around"])(
    "for %s, wherever it lies",
    (family) => {
      for (let seed = 1; seed <= (isFull ? 40 : 4); seed++) {
        const input = families[family](6000, 100 + seed);
        const eps = decades[seed % 7];
        expectWithin(eps, sum({ ...input, eps, method: "fmm" }), reference(input));
      }
    },
  );
});

it("is within eps outside a double layer, whose field nearly cancels", () => {
  const { sources } = families.sphere(6000, 1);
  const input = { sources, dipoles: sources, targets: families.sphere(3000, 2).sources.map((x) => 2 * x) };
  const exact = reference(input);
  for (const eps of [1e-2, 1e-4, 1e-6])
    expectWithin(eps, sumWithFarField({ ...input, eps, partitions: 3 }), exact);
});

it.runIf(isFull).each(["cube", "sphere", "plummer", "grid"])(
  "is within eps for 300,000 points: %s",
  (family) => {
    const input = families[family](300_000, 5);
    const exact = reference(input);
    for (const eps of [1e-3, 1e-6, 1e-10]) expectWithin(eps, sumWithFarField({ ...input, eps }), exact);
  },
);
