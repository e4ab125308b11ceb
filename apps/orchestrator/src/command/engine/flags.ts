import { FarfieldError } from "@farfield/core";
import type { ConnectionOptions } from "@farfield/runtime/cluster";
import { warn } from "../shared/report.js";

/** The options of every command that reaches a cluster. */
export interface ClusterFlags {
  readonly redis?: string;
  readonly store?: string;
  readonly timeout?: number;
}

/** How a command was called, which is all that `resume` needs to call it again. */
export interface Recipe {
  readonly directory: string;
  /** The command's name and arguments, without those that say how to reach the cluster. */
  readonly args: readonly string[];
}

/** The options of a command whose job may run on a cluster. */
export interface RunFlags extends ClusterFlags {
  readonly minWorkers?: number;
  readonly maxWorkers?: number;
  /** No user gives this: the program adds it, and `resume` adds the id. */
  readonly run?: { readonly recipe: Recipe; readonly id?: string };
}

export function toConnectionOptions({ redis, store, timeout }: ClusterFlags): ConnectionOptions {
  if (!redis)
    throw new FarfieldError("INVALID_ARGUMENT", "no Redis is named; give --redis URL or set FARFIELD_REDIS");
  return { redis, store: store || undefined, timeoutSeconds: timeout, onWarning: warn };
}

/** A recipe is stored in Redis, so it must not hold these options: they may have passwords. */
export function recipeOf(args: readonly string[]): Recipe {
  const option = /^--(redis|store|timeout|min-workers|max-workers)(=|$)/;
  const isValue = (index: number): boolean => option.exec(args[index - 1] ?? "")?.[2] === "";
  return {
    directory: process.cwd(),
    args: args.filter((arg, index) => !option.test(arg) && !isValue(index)),
  };
}
