import fc from "fast-check";
import { expect, test } from "vitest";
import { call, supply } from "../src/jobs/graph.js";
import { InlineSession, runInline } from "../src/jobs/inline.js";
import { gather, stream } from "../src/jobs/job.js";

/** A task that adds its terms, and the list of the sums that it has made. */
function adder(kind = {}) {
  const made: number[] = [];
  function run({ terms }) {
    made.push(terms.reduce((sum, term) => sum + term, 0));
    return { sum: made.at(-1) };
  }
  const task = { name: "add", outputs: { sum: kind }, run };
  return { made, add: (terms, share = 0) => call(task, { terms }, share).output("sum") };
}

const jobOf = (steps) => ({ name: "test", steps });

test("a random graph gives what plain evaluation gives, and no call runs twice", () => {
  const graphs = fc.array(fc.array(fc.nat(), { maxLength: 4 }), { minLength: 1, maxLength: 20 });
  const property = fc.property(graphs, (nodes) => {
    const { made, add } = adder();
    const refs = [supply(() => 1)];
    const expected = [1];
    for (const picks of nodes) {
      const sources = picks.map((pick) => pick % refs.length);
      expected.push(sources.reduce((sum, source) => sum + expected[source], 1));
      refs.push(add([1, ...sources.map((source) => refs[source])]));
    }
    expect(runInline(jobOf(() => gather(refs.toReversed())))).toEqual(expected.toReversed());
    expect(made).toHaveLength(nodes.length);
  });
  fc.assert(property, { seed: 1 });
});

test("the items of a list go to their own readers", () => {
  const { add } = adder();
  const spread = call(
    { name: "spread", outputs: { items: { list: true } }, run: () => ({ items: [5, 7] }) },
    {},
  );
  expect(spread.item("items", 1)).toBe(spread.item("items", 1));
  expect(
    runInline(jobOf(() => gather([add([spread.item("items", 1), 1]), spread.item("items", 0)]))),
  ).toEqual([8, 5]);
});

test("each supply is loaded only after the result before it is received", () => {
  const { add } = adder();
  const events: string[] = [];
  const refs = [0, 1].map((i) => add([supply(() => events.push(`load ${i}`))]));
  runInline(jobOf(() => stream(refs, (_, i) => events.push(`receive ${i}`))));
  expect(events).toEqual(["load 0", "receive 0", "load 1", "receive 1"]);
});

test.each([
  [{}, [1, 1, 1]],
  [{ kept: true }, [1]],
])("an output of kind %o that later stages and runs want again is made %j", (kind, times) => {
  const { made, add } = adder(kind);
  const one = add([1]);
  const session = new InlineSession();
  session.run(
    jobOf(function* () {
      yield* gather([one]);
      yield* gather([one]);
    }),
  );
  session.run(jobOf(() => gather([one])));
  expect(made).toEqual(times);
});

test("progress adds up the shares", () => {
  const { add } = adder();
  const fractions: number[] = [];
  runInline(
    jobOf(() => gather([add([add([1], 0.25)], 0.75)])),
    ({ fraction }) => fractions.push(fraction),
  );
  expect(fractions).toEqual([0.25, 1]);
});

test("a large array is freed with its last holder, unless the job has seen it", () => {
  const made = [];
  const fill = (_, { allocate }) => ({ array: made[made.push(allocate(Float64Array, 1e5).fill(2)) - 1] });
  const make = () => call({ name: "make", outputs: { array: {} }, run: fill }, {}).output("array");
  const step = (run, array) => call({ name: "step", outputs: { out: {} }, run }, { array }).output("out");
  const view = (array) => step((input) => ({ out: { nested: [input.array.subarray(5)] } }), array);
  const first = (array) => step((input) => ({ out: input.array.nested[0][0] }), array);

  const [number, seen] = runInline(jobOf(() => gather([first(view(make())), view(make())])));
  expect(number).toBe(2);
  expect(seen.nested[0][0]).toBe(2);
  expect(made.map((array) => array.length)).toEqual([0, 1e5]);
});
