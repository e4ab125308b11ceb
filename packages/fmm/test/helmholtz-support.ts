import { mathematicsOf } from "@farfield/expansions/internal";
import { expect } from "vitest";
import { directSum } from "../src/index.js";
import { relativeError } from "../src/relative-error.js";

const SAMPLE = 150;

export const pointsOf = (shape, count) =>
  Float64Array.from(Array.from({ length: count }, (_, i) => shape(i)).flat());

/**
 * The same kernel, with boxes so cheap that a few points reach every level. It notes the lengths of its rows, and
 * which of its operators asked for room for signatures.
 */
export function eager({ kernel, dim = 3 }, seen = {}) {
  const plain = mathematicsOf({ ...kernel, dim });
  const cheap = (costs) => ({ ...costs, box: costs.box / 30, point: costs.point / 4 });
  seen.diagonal = new Set();
  const mathematics = {
    ...plain,
    costs: (order) => cheap(plain.costs(order)),
    wideband: { ...plain.wideband, costs: (order, side) => cheap(plain.wideband.costs(order, side)) },
    operators(options, context) {
      let running;
      function scratch(name, length) {
        if (name.startsWith("helmholtz.sums")) seen.diagonal.add(running);
        return context.scratch(name, length);
      }
      const operators = plain.operators(options, { ...context, scratch });
      for (const name of ["m2m", "m2l", "l2l"]) {
        const translate = operators[name].bind(operators);
        operators[name] = (...args) => {
          running = name;
          translate(...args);
        };
      }
      seen.spans = options.layout.spans;
      return operators;
    },
  };
  return { name: "eager", mathematics };
}

/** At the first targets, against the direct sum. */
export function expectWithin(eps, found, { kernel, dim = 3, sources, targets = sources, charges, dipoles }) {
  const exact = directSum({
    kernel,
    dim,
    sources,
    charges,
    dipoles,
    targets: targets.subarray(0, dim * SAMPLE),
  });
  expect(relativeError(found.potential, exact.potential, 2)).toBeLessThan(eps);
  expect(relativeError(found.gradient, exact.gradient, 2 * dim)).toBeLessThan(eps);
}
