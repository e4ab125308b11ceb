import { call, gather, seededRandom, stream, supply } from "@farfield/core/internal";
import * as tasks from "./toy-tasks.js";

export const toyThread = new URL("./toy-thread.js", import.meta.url);

export const range = (count) => Array.from({ length: count }, (_, i) => i);

export function randomValues(count, seed) {
  return Float64Array.from({ length: count }, seededRandom(seed));
}

/** A job that gathers the `value` of each call that `makeCalls` returns. */
export function valuesJob(makeCalls) {
  return { name: "values", steps: () => gather(makeCalls().map((made) => made.output("value"))) };
}

export function oneCall(task, input) {
  return valuesJob(() => [call(task, input, 1)]);
}

/** A plan with the stages of the fast multipole job, and arithmetic that shows any mix-up. */
export function toyPlanJob({ points, chunks = 3, parts = 4, pace }) {
  const edge = (c) => Math.floor((c * points.length) / chunks);
  const chunkOf = (values, c) => supply(() => values.subarray(edge(c), edge(c + 1)));
  const share = 1 / (4 * chunks + 3 * parts + 1);
  const each = (count, task, input) =>
    range(count).map((at) => call(task, { ...input(at), at, pace }, share));
  const outputs = (calls, name) => calls.map((made) => made.output(name));
  const items = (calls, at) => calls.map((made) => made.item("slices", at));

  function* apply(scatters, builds, charges) {
    const owners = outputs(scatters, "owners");
    const part = outputs(builds, "part");
    const deals = each(chunks, tasks.deal, (c) => ({
      owners: owners[c],
      charges: chunkOf(charges, c),
      parts,
    }));
    const ups = each(parts, tasks.upward, (p) => ({ part: part[p], slices: items(deals, p) }));
    const [top] = each(1, tasks.merge, () => ({ sums: outputs(ups, "sum") }));
    const downs = each(parts, tasks.downward, (p) => ({
      part: part[p],
      moments: ups[p].output("moments"),
      border: ups[(p + 1) % parts].output("border"),
      sum: top.output("sum"),
    }));
    const collects = each(chunks, tasks.collect, (c) => ({ owners: owners[c], slices: items(downs, c) }));
    const results = new Float64Array(points.length);
    yield* stream(outputs(collects, "results"), (rows, c) => results.set(rows, edge(c)));
    return results;
  }

  function* steps() {
    const surveys = each(chunks, tasks.survey, (c) => ({ points: chunkOf(points, c) }));
    const largest = Math.max(...(yield* gather(outputs(surveys, "largest"))));
    const scatters = each(chunks, tasks.scatter, (c) => ({
      points: surveys[c].output("points"),
      largest,
      parts,
    }));
    const builds = each(parts, tasks.build, (p) => ({ slices: items(scatters, p) }));
    const counts = yield* gather(outputs(builds, "count"));
    return { counts, apply: (charges) => ({ name: "toy", steps: () => apply(scatters, builds, charges) }) };
  }
  return { name: "toy plan", steps };
}

export function toyJob({ count = 3000, seed = 1, ...options } = {}) {
  function* steps() {
    const plan = yield* toyPlanJob({ points: randomValues(count, seed), ...options }).steps();
    return yield* plan.apply(randomValues(count, seed + 1)).steps();
  }
  return { name: "toy", steps };
}
