import { call } from "@farfield/core/internal";
import { expect, test } from "vitest";
import { Placement } from "../src/cluster/orchestrator/placement.js";
import { fill } from "./support/toy-tasks.js";

const worker = (id, threads, room) => ({ id, threads, room, load: 0 });

function founders(count) {
  const calls = Array.from({ length: count }, () => call(fill, {}, 1 / count));
  const lineages = new Map(calls.map((founder) => [founder, { home: undefined }]));
  const homes = () => [...lineages.values()].map(({ home }) => home ?? "-").join("");
  return { calls, homes, entryOf: (made) => ({ lineage: lineages.get(made), isFounder: true }) };
}

test("founders are dealt in proportion to threads", () => {
  const { calls, homes, entryOf } = founders(8);
  new Placement().place(calls, [worker("a", 1, 9), worker("b", 3, 9)], entryOf);
  expect([...homes()].sort().join("")).toBe("aabbbbbb");
});

test("a busy worker's part waits for it, and one that joins gets a part of what is unsent", () => {
  const { calls, homes, entryOf } = founders(6);
  const placement = new Placement();
  placement.place(calls, [worker("a", 1, 2), worker("b", 1, 0)], entryOf);
  expect(homes().replaceAll("-", "")).toBe("aa");
  const unsent = calls.filter((made) => entryOf(made).lineage.home === undefined);
  placement.place(unsent, [worker("a", 1, 9), worker("b", 1, 9), worker("c", 1, 9)], entryOf);
  expect([...homes()].sort().join("")).toBe("aabbcc");
});
