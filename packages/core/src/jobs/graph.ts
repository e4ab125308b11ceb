import type { Execution } from "./execution.js";
import type { OutputKind, Task } from "./task.js";

/** A value that the job's own process supplies when it is needed, and again if it is lost. */
export class Supply {
  /** A trace wraps it. */
  load: () => unknown;

  constructor(load: () => unknown) {
    this.load = load;
  }
}

/** A handle on a value that may not exist yet. One value has one handle, so handles serve as keys. */
export class Ref<T = unknown> {
  declare readonly valueType?: T;
  readonly origin: Call | Supply;
  readonly kind: OutputKind;
  readonly output: string;
  /** The position in a list output. */
  readonly index: number | undefined;

  constructor(origin: Call | Supply, kind: OutputKind = {}, output = "", index?: number) {
    this.origin = origin;
    this.kind = kind;
    this.output = output;
    this.index = index;
  }
}

/** A task's input, in which a handle may stand for a field, or for an item of a field that is an array. */
export type WithRefs<Input> = {
  readonly [Name in keyof Input]:
    | Input[Name]
    | Ref<Input[Name]>
    | (Input[Name] extends readonly (infer Item)[] ? readonly (Item | Ref<Item>)[] : never);
};

type ItemOf<List> = List extends readonly (infer Item)[] ? Item : never;

/** A node of a job's graph: a task with its input. It runs only once one of its outputs is demanded. */
export class Call<Output = unknown> {
  readonly task: Task;
  /** The estimated fraction of the job's work, for progress and for balance. */
  readonly share: number;
  /** The distinct handles in the input. */
  readonly reads: readonly Ref[];
  /** A trace sets it, and runners call it. */
  onExecuted: ((execution: Execution) => void) | undefined;
  readonly #input: object;
  readonly #refs = new Map<string, Ref>();

  constructor(task: Task, input: object, share: number) {
    this.task = task;
    this.share = share;
    this.#input = input;
    const fields: unknown[] = Object.values(input).flat();
    this.reads = [...new Set(fields.filter((field) => field instanceof Ref))];
  }

  output<Name extends keyof Output & string>(name: Name): Ref<Output[Name]> {
    return this.refTo(name) as Ref<Output[Name]>;
  }

  /** One item of a list output. */
  item<Name extends keyof Output & string>(name: Name, index: number): Ref<ItemOf<Output[Name]>> {
    return this.refTo(name, index) as Ref<ItemOf<Output[Name]>>;
  }

  /** The untyped form of `output` and `item`, for runners. */
  refTo(name: string, index?: number): Ref {
    const key = `${name}/${index}`;
    let ref = this.#refs.get(key);
    if (ref === undefined) {
      const kinds: Record<string, OutputKind> = this.task.outputs;
      ref = new Ref(this, kinds[name], name, index);
      this.#refs.set(key, ref);
    }
    return ref;
  }

  /** The input with each handle replaced. */
  resolve(replace: (ref: Ref) => unknown): Record<string, unknown> {
    const resolveOne = (value: unknown): unknown => (value instanceof Ref ? replace(value) : value);
    const fields = Object.entries(this.#input).map(([name, field]: [string, unknown]): [string, unknown] => [
      name,
      Array.isArray(field) ? field.map(resolveOne) : resolveOne(field),
    ]);
    return Object.fromEntries(fields);
  }

  /** What the task returned, value by value under its handle. */
  *split(result: unknown): Generator<[Ref, unknown]> {
    for (const [name, kind] of Object.entries<OutputKind>(this.task.outputs)) {
      const value = (result as Record<string, unknown>)[name];
      if (!kind.list) yield [this.refTo(name), value];
      else for (const [index, item] of (value as unknown[]).entries()) yield [this.refTo(name, index), item];
    }
  }
}

/**
 * Goes depth first through all that lies behind some handles. `enters` sees each handle as often as it is read, and
 * says whether to go on into its origin. `leave` gets that origin after all that it reads. The stack is explicit,
 * since a chain of calls may be longer than the engine's.
 */
export function walkBehind(
  refs: readonly Ref[],
  enters: (ref: Ref) => boolean,
  leave: (origin: Call | Supply) => void,
): void {
  const stack: { origin?: Call | Supply; reads: readonly Ref[]; next: number }[] = [{ reads: refs, next: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    if (top.next === top.reads.length) {
      stack.pop();
      if (top.origin) leave(top.origin);
      continue;
    }
    const ref = top.reads[top.next++];
    const { origin } = ref;
    if (enters(ref)) stack.push({ origin, reads: origin instanceof Call ? origin.reads : [], next: 0 });
  }
}

export function call<Input, Output>(
  task: Task<Input, Output>,
  input: WithRefs<NoInfer<Input>>,
  share = 0,
): Call<Output> {
  return new Call(task, input, share);
}

/** Declares an input. Runners load it as late as they can, so a job can stream more than fits in memory. */
export function supply<T>(load: () => T): Ref<T> {
  return new Ref(new Supply(load));
}
