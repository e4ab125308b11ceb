export type TypedArray = Float64Array | Int32Array | Uint32Array | Uint8Array;

export interface TypedArrayType<T extends TypedArray> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): T;
}

/** Makes a zeroed array. */
export type Allocate = <T extends TypedArray>(type: TypedArrayType<T>, length: number) => T;

export const allocatePlain: Allocate = (type, length) => new type(length);

/** What a runner lends to a task. */
export interface TaskContext {
  /** For large outputs: on threads it gives shared memory, which passes between them with no copy. */
  readonly allocate: Allocate;
  /**
   * A work buffer with arbitrary contents, reused by whoever next asks for that name. Touching fresh memory
   * costs several passes over used memory. It must never be part of an output.
   */
  readonly scratch: (name: string, length: number) => Float64Array;
}

export function createContext(allocate: Allocate = allocatePlain): TaskContext {
  const buffers = new Map<string, Float64Array>();
  function scratch(name: string, length: number): Float64Array {
    let buffer = buffers.get(name);
    if (buffer === undefined || buffer.length < length) {
      // Pages that are never touched cost nothing, so headroom is cheaper than growing again.
      buffer = new Float64Array(length + Math.min(length, 2 ** 24));
      buffers.set(name, buffer);
    }
    return buffer.subarray(0, length);
  }
  return { allocate, scratch };
}

/** Where an output lives, and for how long. */
export interface OutputKind {
  /**
   * It stays on the worker that made it, and its readers run there; the job itself cannot read it. All the
   * resident inputs of a task must stem from one call.
   */
  readonly resident?: boolean;
  /**
   * It lasts until its run ends or, if `open` started that run, until `close`. Any other output is dropped
   * once the readers known so far have finished, and is recomputed if it is wanted again.
   */
  readonly kept?: boolean;
  /** It is an array whose items go to different readers, so each is stored and dropped alone. */
  readonly list?: boolean;
}

/**
 * A named, pure function: the same input gives the same bits, and the input is left as it was. Inputs and
 * outputs are typed arrays, excerpts, numbers, strings, booleans and null, in plain arrays and records.
 */
export interface Task<Input = never, Output = unknown> {
  readonly name: string;
  readonly outputs: { readonly [Name in keyof Output]: OutputKind };
  readonly run: (input: Input, context: TaskContext) => Output;
}
