import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { Ref, Supply, supply } from "../src/jobs/graph.js";
import { HeldValues } from "../src/jobs/held-values.js";

test("each value is dropped once, and a kept one outlasts its run", () => {
  const dropped = [];
  const values = new HeldValues((value) => dropped.push(value));
  const [early, late, kept] = [{}, {}, { kept: true }].map((kind) => new Ref(new Supply(() => 0), kind));
  values.hold(early, "replaced");
  values.hold(early, "early");
  values.hold(late, undefined);
  values.hold(kept, "kept");
  values.drop(early);
  expect([early, late, kept].map((ref) => values.has(ref))).toEqual([false, true, true]);
  values.endRun();
  expect(dropped).toEqual(["replaced", "early", undefined]);
  expect([values.has(late), values.get(kept)]).toEqual([false, "kept"]);
});

test("a value that is never read does not keep the inputs behind it alive until the run ends", async () => {
  const values = new HeldValues(() => {});
  function holdOne() {
    const input = new Float64Array(1);
    values.hold(
      supply(() => input),
      1,
    );
    return new WeakRef(input);
  }
  const input = holdOne();
  await nextTurn();
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  expect(input.deref()).toBeUndefined();
  values.endRun();
});
