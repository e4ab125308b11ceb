import { createContext, seededRandom } from "@farfield/core/internal";
import { describe, expect, it } from "vitest";
import { translateDensely } from "../src/single/dense-translations.js";
import { laplaceOperators } from "../src/laplace/operators.js";
import { ruleFor } from "../src/laplace/tuning.js";

const random = seededRandom(2);
const shape = { vectors: 1, strengthWidth: 1, fieldWidth: 1 };
const ints = (...values) => Int32Array.from(values);
const degreeOf = (k) => Math.floor(Math.sqrt(k));

/** The multipole of some charges in the unit box. */
function someMultipole(operators) {
  const positions = Float64Array.from({ length: 30 }, () => random() - 0.5);
  const values = Float64Array.from({ length: 10 }, () => random() / 5);
  const multipole = new Float64Array(operators.rowSize);
  operators.p2m(
    { groups: ints(0, 10, 0), frames: Float64Array.of(0, 0, 0, 1) },
    { positions, values },
    multipole,
  );
  return multipole;
}

/** The size of the difference at half a side from the centre. */
const distance = (a, b) => Math.hypot(...a.map((x, k) => (x - b[k]) * 0.5 ** degreeOf(k)));

describe("the operators of the method match the dense translations", () => {
  it.each([0, 1, 2, 3, 4, 5, 6, 7])("between octant %i and its parent", (octant) => {
    const operators = laplaceOperators({ ...shape, order: 14, shifts: [] }, createContext());
    const size = operators.rowSize;
    const lineage = { octant, children: ints(0), parents: ints(1) };
    const offset = [0, 1, 2].map((axis) => ((octant >> axis) & 1) / 2 - 1 / 4);
    const halved = (expansion) => expansion.map((c, k) => c * 0.5 ** degreeOf(k));
    const start = someMultipole(operators);

    const table = new Float64Array(2 * size);
    table.set(start);
    operators.m2m(lineage, table);
    expect(
      distance(table.slice(size), translateDensely("multipoleToMultipole", halved(start), offset)),
    ).toBeLessThan(1e-14);

    table.fill(0).set(start, size);
    operators.l2l(lineage, table);
    const child = halved(
      translateDensely(
        "localToLocal",
        start,
        offset.map((x) => -x),
      ),
    ).map((c) => c / 2);
    expect(distance(table.slice(0, size), child)).toBeLessThan(1e-14);
  });

  it.each([4, 9, 17, 30])("through plane waves in all six directions, at order %i", (order) => {
    for (let direction = 0; direction < 6; direction++) {
      const inFrame = [
        Math.floor(7 * random()) - 3,
        Math.floor(7 * random()) - 3,
        2 + (direction % 3 === 0 ? 1 : 0),
      ];
      const operators = laplaceOperators({ ...shape, order, shifts: [inFrame] }, createContext());
      const multipole = someMultipole(operators);
      const local = new Float64Array(operators.rowSize);
      const list = {
        sources: ints(0),
        starts: ints(0, 1),
        terms: ints(0, 0),
        targets: ints(0),
        results: ints(1),
      };
      operators.m2l({ ...list, direction }, multipole, local);

      const shift = [];
      inFrame.forEach((x, k) => (shift[((direction >> 1) + 1 + k) % 3] = k === 2 && direction & 1 ? x : -x));
      expect(distance(local, translateDensely("multipoleToLocal", multipole, shift))).toBeLessThan(
        ruleFor(order).error,
      );
    }
  });
});
