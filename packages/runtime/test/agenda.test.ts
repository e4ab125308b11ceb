import { call, supply } from "@farfield/core/internal";
import { expect, test } from "vitest";
import { Agenda } from "../src/runner/agenda.js";
import { echo } from "./support/toy-tasks.js";

const reading = (value, share = 0) => call(echo, { value }, share);
const valueOf = (made) => made.output("value");
const positions = (agenda, calls) => agenda.ready().map((ready) => calls.indexOf(ready));

test("heavy calls go first, and readers before further writers", () => {
  const writers = [0.1, 0.3, 0.2].map((share) => reading(0, share));
  const readers = writers.map((writer) => reading(valueOf(writer)));
  const agenda = new Agenda(readers.map(valueOf), () => false);
  expect(positions(agenda, writers)).toEqual([1, 2, 0]);
  agenda.finish(writers[1]);
  expect(positions(agenda, [...writers, ...readers])).toEqual([4, 2, 0]);
  expect(agenda.finish(readers[1])).toEqual([valueOf(writers[1])]);
});

test("calls that read a supply or feed the job keep their order", () => {
  const loading = [0.1, 0.3].map((share) =>
    reading(
      supply(() => 0),
      share,
    ),
  );
  expect(positions(new Agenda([valueOf(reading(loading.map(valueOf)))], () => false), loading)).toEqual([
    0, 1,
  ]);
  const feeding = [0.1, 0.3].map((share) => reading(0, share));
  expect(positions(new Agenda(feeding.map(valueOf), () => false), feeding)).toEqual([0, 1]);
});

test("a chain of 50,000 calls needs no deep stack", () => {
  let last = reading(0);
  for (let count = 1; count < 50_000; count++) last = reading(valueOf(last));
  const agenda = new Agenda([valueOf(last)], () => false);
  let finished = 0;
  for (; !agenda.isDone; finished++) agenda.finish(agenda.ready(1)[0]);
  expect(finished).toBe(50_000);
});

test("the work of ordering a wide graph grows as n log n", () => {
  let comparisons = 0;
  // Every comparison of two calls of one depth turns both their shares into numbers.
  const counted = (share) => ({ valueOf: () => ((comparisons += 0.5), share) });
  const count = 4096;
  const writers = Array.from({ length: count }, (_, i) => reading(0, counted((i * 997) % count)));
  const readers = writers.map((writer) => reading(valueOf(writer)));
  const agenda = new Agenda(readers.map(valueOf), () => false);
  while (!agenda.isDone) agenda.finish(agenda.ready(1)[0]);
  expect(comparisons).toBeGreaterThan(count);
  expect(comparisons).toBeLessThan(4 * count * Math.log2(count));
});
