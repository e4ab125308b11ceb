import { call } from "@farfield/core/internal";
import { expect, test } from "vitest";
import { Placement } from "../src/cluster/orchestrator/placement.js";
import { fill } from "./support/toy-tasks.js";

const seat = (id, threads, room) => ({ id, threads, room, load: 0 });

function founders(count) {
  const calls = Array.from({ length: count }, () => call(fill, {}, 1 / count));
  const lineages = new Map(calls.map((founder) => [founder, { founder, home: undefined }]));
  const homes = () => [...lineages.values()].map(({ home }) => home ?? "-").join("");
  return { calls, homes, lineageOf: (made) => lineages.get(made) };
}

test("founders are dealt in proportion to threads", () => {
  const { calls, homes, lineageOf } = founders(8);
  new Placement().place(calls, [seat("a", 1, 9), seat("b", 3, 9)], lineageOf);
  expect([...homes()].sort().join("")).toBe("aabbbbbb");
});

test("a busy worker's part waits for it, and one that joins gets a part of what is unsent", () => {
  const { calls, homes, lineageOf } = founders(6);
  const placement = new Placement();
  placement.place(calls, [seat("a", 1, 2), seat("b", 1, 0)], lineageOf);
  expect(homes().replaceAll("-", "")).toBe("aa");
  const unsent = calls.filter((made) => lineageOf(made).home === undefined);
  placement.place(unsent, [seat("a", 1, 9), seat("b", 1, 9), seat("c", 1, 9)], lineageOf);
  expect([...homes()].sort().join("")).toBe("aabbcc");
});
