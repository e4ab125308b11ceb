import { describe, expect, it } from "vitest";
import * as storedKronrod from "../../packages/quadrature/src/adaptive/kronrod-table.js";
import { symmetricRules } from "../../packages/quadrature/src/surface/triangle-table.js";
import { kronrod } from "../src/tables/kronrod.js";
import { triangleOrbits, trianglePlans } from "../src/tables/triangle.js";

const isFull = process.env.FARFIELD_TEST === "full";

describe("the stored quadrature tables", () => {
  it("hold the Kronrod rule that the generator makes, exact to degree 31", () => {
    expect(kronrod(10)).toEqual({ ...storedKronrod });
    const { nodes, weights } = storedKronrod;
    for (let k = 0; k <= 31; k++) {
      expect((k + 1) * weights.reduce((sum, w, i) => sum + w * nodes[i] ** k, 0)).toBeCloseTo(1, 14);
    }
  });

  it.each(isFull ? [2, 4, 5, 6, 8, 9, 10] : [4, 5, 6])(
    "hold the triangle rule of degree %i that it makes",
    (degree) => {
      const stored = symmetricRules.find((rule) => rule.degree === degree).orbits.flat();
      const made = triangleOrbits(trianglePlans.find((plan) => plan[0] === degree)).flat();
      expect(made).toEqual(stored.map((value) => expect.closeTo(value, 12)));
    },
  );
});
