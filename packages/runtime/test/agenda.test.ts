import { call, supply } from "@farfield/core/internal";
import { expect, test } from "vitest";
import { Agenda } from "../src/agenda.js";
import { echo } from "./support/toy-tasks.js";

const reading = (value, share = 0) => call(echo, { value }, share);
const valueOf = (made) => made.output("value");
const positions = (agenda, calls) => [...agenda.ready()].map((ready) => calls.indexOf(ready));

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
