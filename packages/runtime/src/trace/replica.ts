// A recording as a graph of calls again, which the cluster's own scheduler can place.
import { Call, Ref, Supply } from "@farfield/core/internal";
import type { Recording } from "./recording.js";

export interface CallFacts {
  /** Once its code has been compiled. */
  readonly seconds: number;
  readonly inputBytes: number;
  readonly outputs: readonly Ref[];
}

export interface Replica {
  /** In the order of the recording's values. */
  readonly refs: readonly Ref[];
  readonly values: ReadonlyMap<Ref, Recording["values"][number]>;
  readonly calls: ReadonlyMap<Call, CallFacts>;
  /** By task: how much longer its first call on a thread takes. */
  readonly warmUps: ReadonlyMap<string, number>;
}

type Execution = Recording["executions"][number];

const medianOf = (numbers: number[]): number => numbers.sort((a, b) => a - b)[numbers.length >> 1];

/** Splits the time of a task's first call on each thread into what its share explains, and the rest. */
function takeOutWarmUp({ calls }: Recording, ofTask: readonly Execution[], seconds: Float64Array): number {
  const firsts = new Map(ofTask.toReversed().map((one) => [`${one.process} ${one.thread}`, one]));
  const later = ofTask.filter((one) => firsts.get(`${one.process} ${one.thread}`) !== one);
  for (const one of ofTask) seconds[one.call] = one.seconds;
  if (later.length === 0) return 0;
  const weightOf = ({ call }: Execution): number => calls[call].share || 1;
  const rate = medianOf(later.map((one) => one.seconds / weightOf(one)));
  const excesses = [...firsts.values()].map((one) => {
    seconds[one.call] = Math.min(one.seconds, rate * weightOf(one));
    return one.seconds - seconds[one.call];
  });
  return medianOf(excesses);
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return groups;
}

export function replicate(recording: Recording): Replica {
  const seconds = new Float64Array(recording.calls.length);
  const warmUps = new Map<string, number>();
  for (const [task, own] of groupBy(recording.executions, ({ call }) => recording.calls[call].task))
    warmUps.set(task, takeOutWarmUp(recording, own, seconds));

  const { values } = recording;
  const madeBy = groupBy([...values.keys()], (id) => values[id].call);
  const refs: Ref[] = new Array<Ref>(values.length);
  for (const id of madeBy.get(undefined) ?? []) refs[id] = new Ref(new Supply(() => null));
  const calls = recording.calls.map(({ task, share, reads, inputBytes }, at): [Call, CallFacts] => {
    const made = madeBy.get(at) ?? [];
    const kinds = { all: { resident: made.some((id) => values[id].resident) } };
    const call = new Call(
      { name: task, outputs: kinds, run: () => null },
      [reads.map((id) => refs[id])],
      share,
    );
    const outputs = made.map((id) => (refs[id] = new Ref(call, values[id])));
    return [call, { seconds: seconds[at], inputBytes, outputs }];
  });
  return { refs, values: new Map(refs.map((ref, id) => [ref, values[id]])), calls: new Map(calls), warmUps };
}
