import { expect, test } from "vitest";
import { checkChoice, checkFinite, checkInteger, checkOptions, toFloat64, toPoints } from "../src/checks.js";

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
  [() => toFloat64("q", "123"), 'q is "123"; expected an array of numbers'],
  [() => toFloat64("q", new DataView(new ArrayBuffer(8))), "q is an object; expected an array of numbers"],
  [() => toFloat64("q", [[1, 2]]), "q[0] is an array; expected a number in a flat array"],
  [() => toPoints("x", [1, 2], 3), "the length of x is 2; expected 3 coordinates for each point"],
])("a refusal says what was found and what was expected (%#)", (check, message) => {
  expect(check).toThrow(
    expect.objectContaining({ name: "FarfieldError", code: "INVALID_ARGUMENT", message }),
  );
});

test("good arguments pass, and doubles are not copied", () => {
  const doubles = Float64Array.of(1, 2, 3);
  expect(toPoints("x", doubles, 3)).toBe(doubles);
  expect(toFloat64("x", [1, 2, 3])).toEqual(doubles);
  expect(toFloat64("x", Int32Array.of(1, 2, 3))).toEqual(doubles);
  expect(checkInteger("n", 9, 9, 9)).toBe(9);
  expect(checkChoice("mode", 2, ["a", 2])).toBe(2);
});
