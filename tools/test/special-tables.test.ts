import { expect, it } from "vitest";
import * as stored from "../../packages/special/src/tables.js";
import { specialConstants } from "../src/tables/special.js";

it("regenerates every stored table of the special functions, bit for bit", () => {
  const arrays = Object.entries(stored).filter(([, value]) => Array.isArray(value));
  expect(specialConstants()).toEqual(Object.fromEntries(arrays));
});
