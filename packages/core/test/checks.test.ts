import { expect, test } from "vitest";
import {
  checkChoice,
  checkFinite,
  checkFlag,
  checkInteger,
  checkOptions,
  checkPositive,
  checkShape,
  checkEps,
  toFloat64,
  toPoints,
  toValues,
} from "../src/checks.js";

test.each([
  [() => checkInteger("n", 1.5, 0), "n is 1.5; expected an integer of at least 0"],
  [() => checkInteger("n", "3", 1, 9), 'n is "3"; expected an integer from 1 to 9'],
  [() => checkInteger("n", 10, 1, 9), "n is 10; expected an integer from 1 to 9"],
  [() => checkChoice("mode", {}, ["a", 2]), 'mode is an object; expected one of "a", 2'],
  [() => checkOptions("options", null, []), "options is null; expected an object"],
  [() => checkOptions("options", [], []), "options is an array; expected an object"],
  [() => checkOptions("options", { esp: 1 }, ["eps"]), 'a key of options is "esp"; expected one of "eps"'],
  [() => checkFinite("q", Float64Array.of(0, NaN), 6), "q[7] is NaN; expected a finite number"],
  [() => checkFinite("q", Float64Array.of(-Infinity)), "q[0] is -Infinity; expected a finite number"],
  [() => checkEps(0, 1e-14, 0.1), "eps is 0; expected a number from 1e-14 to 0.1"],
  [() => checkEps(1, 1e-13), "eps is 1; expected a number from 1e-13 to 0.5"],
  [() => checkFlag("complex", 1), "complex is 1; expected true or false"],
  [() => checkPositive("step", 0), "step is 0; expected a finite number above 0"],
  [() => checkShape("shape", [2, 0]), "shape[1] is 0; expected an integer of at least 1"],
  [() => checkShape("shape", [], 3), "the number of axes in shape is 0; expected an integer from 1 to 3"],
  [() => toValues("q", [1], 2, "one for each point"), "the length of q is 1; expected 2, one for each point"],
  [() => toValues("q", [NaN], 1), "q[0] is NaN; expected a finite number"],
  [() => toFloat64("q", "123"), 'q is "123"; expected an array of numbers'],
  [() => toFloat64("q", new DataView(new ArrayBuffer(8))), "q is an object; expected an array of numbers"],
  [() => toFloat64("q", [[1, 2]]), "q[0] is an array; expected a number in a flat array"],
  [() => toPoints("x", [1, 2], 3), "the length of x is 2; expected 3 coordinates for each point"],
])("a refusal says what was found and what was expected (%#)", (check, message) => {
  expect(check).toThrow(
    expect.objectContaining({ name: "FarfieldError", code: "INVALID_ARGUMENT", message }),
  );
});

test("a tolerance under the finest is unreachable, unless only rounding puts it there", () => {
  expect(() => checkEps(1e-15, 1e-14)).toThrow(expect.objectContaining({ code: "UNREACHABLE_TOLERANCE" }));
  expect(checkEps(0.1 ** 14 * (1 - 1e-14), 1e-14)).toBeLessThan(1e-14);
});

test("good arguments pass, and doubles are not copied", () => {
  const doubles = Float64Array.of(1, 2, 3);
  expect(toPoints("x", doubles, 3)).toBe(doubles);
  expect(toFloat64("x", [1, 2, 3])).toEqual(doubles);
  expect(toFloat64("x", Int32Array.of(1, 2, 3))).toEqual(doubles);
  expect([checkFlag("a", undefined), checkFlag("a", undefined, true), checkFlag("a", false, true)]).toEqual([
    false,
    true,
    false,
  ]);
  expect(checkInteger("n", 9, 9, 9)).toBe(9);
  expect(checkChoice("mode", 2, ["a", 2])).toBe(2);
});
