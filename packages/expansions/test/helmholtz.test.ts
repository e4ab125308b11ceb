import { expect, it } from "vitest";
import { helmholtz, inDimension, mathematicsOf } from "../src/internal.js";

// A sum measures its error against this value, and a NaN there would let any error pass.
it.each([2, 3])("is finite at its decay length in %i dimensions, however little it decays", (dim) => {
  for (const im of [1, 1e-200, Number.MIN_VALUE]) {
    const mathematics = mathematicsOf(inDimension(helmholtz({ wavenumber: { re: 2, im } }), dim));
    const source = { positions: new Float64Array(dim), values: Float64Array.of(1, 0) };
    const target = {
      positions: source.positions.with(0, mathematics.decayLength),
      values: new Float64Array(2 + 2 * dim),
    };
    const one = Int32Array.of(0, 1);
    const pairs = { blocks: one, starts: one, ranges: one, mutual: false };
    mathematics.directSum({ vectors: 1, strengthWidth: 2, fieldWidth: 2 + 2 * dim }, pairs, source, target);
    expect([...target.values].filter((value) => !Number.isFinite(value))).toEqual([]);
  }
});
