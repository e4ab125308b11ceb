import { parentPort, threadId, workerData } from "node:worker_threads";
import { FarfieldError } from "@farfield/core";
import { createContext, epochSeconds, type Task } from "@farfield/core/internal";
import { collectGarbage, GarbageMeter } from "../memory/garbage.js";
import { SharedTally, toShared } from "../memory/shared.js";
import { isTypedArray, mapParts } from "../memory/values.js";
import { toFailure } from "../runner/failure.js";
import { claim, type Assignment, type FromThread, type ThreadData, type ToThread } from "./messages.js";

/**
 * The input without its arrays. V8 forgets the shapes of a message's records once none is left, and with them the
 * code that it compiled for the task. Keeping one such message for each task saves compiling it in every run.
 */
function hollow(input: unknown): unknown {
  const empty = (part: unknown): unknown => (isTypedArray(part) ? part.slice(0, 0) : undefined);
  return structuredClone(mapParts(input, empty));
}

/** Makes this worker thread run the tasks that its pool sends, of those given here and no others. */
export async function serveTasks(tasks: readonly Task[]): Promise<void> {
  const port = parentPort;
  if (port === null) throw new FarfieldError("INVALID_ARGUMENT", "serveTasks needs a worker thread");
  const { packed, tickets } = workerData as ThreadData;
  // Loaded only where it is needed, so that other threads start sooner.
  const codec = packed && (await import("../cluster/worker/packed-task.js"));
  const byName = new Map(tasks.map((task) => [task.name, codec ? codec.packed(task) : task]));
  const tally = new SharedTally();
  const context = createContext(tally.allocate);
  // The pool counts the values that it drops, but never hears of what a task allocates and does not return.
  const leftovers = new GarbageMeter();
  const specimens = new Map<string, unknown>();
  const reply = (message: FromThread): void => port.postMessage(message);

  /** Returns the bytes that the task allocated and did not return. */
  function serve(message: Assignment): number {
    try {
      const task = byName.get(message.task);
      if (task === undefined) throw new Error("it is not in the registry");
      const start = epochSeconds();
      const output = toShared(task.run(message.input as never, context), tally.allocate);
      reply({ output, thread: threadId, start, seconds: epochSeconds() - start });
      if (!specimens.has(task.name)) specimens.set(task.name, hollow(message.input));
      return tally.settle(output);
    } catch (error) {
      reply({ failure: toFailure(message.task, error) });
      return tally.settle();
    }
  }

  port.on("message", (message: ToThread) => {
    if (message === "collect") return collectGarbage();
    if (claim(tickets, message) && leftovers.add(serve(message))) collectGarbage();
  });
  reply("ready");
}
