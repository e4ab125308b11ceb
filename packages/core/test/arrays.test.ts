import { expect, test } from "vitest";
import { listAt, valuesByKey } from "../src/arrays/lists.js";
import { rowsOf } from "../src/arrays/rows.js";
import { select } from "../src/arrays/select.js";
import { copyExcerpt, isExcerpt } from "../src/jobs/excerpt.js";
import { createContext } from "../src/jobs/task.js";
import { seededRandom } from "../src/random.js";

const counting = Float64Array.from({ length: 12 }, (_, i) => i);
const excerpt = { excerptOf: counting, ranges: Int32Array.of(4, 6, 2, 2, 0, 1), width: 2 };

test("an excerpt's rows are copied in the order of its ranges", () => {
  const target = new Float64Array(8).fill(-1);
  expect(copyExcerpt(excerpt, target, 1)).toBe(7);
  expect([...target]).toEqual([-1, 8, 9, 10, 11, 0, 1, -1]);
});

test("an excerpt is told from other values", () => {
  expect([excerpt, counting, null].map(isExcerpt)).toEqual([true, false, false]);
});

test("an array is read by rows", () => {
  const rows = rowsOf(counting, 3);
  expect(rows.count).toBe(4);
  expect([...rows.read(1, 3)]).toEqual([3, 4, 5, 6, 7, 8]);
});

test("a work buffer is reused by name, and grows", () => {
  const { scratch } = createContext();
  const first = scratch("a", 10);
  expect(scratch("a", 5).buffer).toBe(first.buffer);
  expect(scratch("b", 5).buffer).not.toBe(first.buffer);
  expect(scratch("a", 1000)).toHaveLength(1000);
});

test("values are listed by key, in the order given", () => {
  const lists = valuesByKey(Int32Array.of(2, 0, 2, 0), Int32Array.of(9, 8, 7, 6), 4);
  expect([0, 1, 2, 3].map((key) => [...listAt(lists, key)])).toEqual([[8, 6], [], [9, 7], []]);
});

test("selection finds what sorting would, also among ties", () => {
  const random = seededRandom(1);
  for (let count = 1; count < 40; count++) {
    const values = Float64Array.from({ length: count }, () => Math.floor(12 * random()));
    expect(values.map((_, rank) => select(values.slice(), rank))).toEqual(values.toSorted());
  }
});
