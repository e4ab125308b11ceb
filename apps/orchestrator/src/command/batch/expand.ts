// From the entries of a list to its runs: one for each file, frame and combination of swept values.
import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { FarfieldError } from "@farfield/core";
import { countFrames } from "@farfield/formats";
import { glob, isDynamicPattern } from "tinyglobby";
import { fileOptionsOf, objectionsTo, type CommandName, type FileOptions, type Options } from "./commands.js";
import { refusalOf, type PlacedEntry } from "./list.js";
import type { Value } from "./schema.js";

const MOST_RUNS = 100_000;

export interface Run {
  readonly place: string;
  readonly command: CommandName;
  readonly input: string;
  readonly options: Options;
  /** The files that it reads and writes, as the list names them. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** Why it fails without running, as when its pattern matches no file. */
  readonly fault?: string;
}

export function argumentsOf({ input, options }: Pick<Run, "input" | "options">): string[] {
  const flags = Object.entries(options).map(([name, value]) =>
    value === true ? `--${name}` : `--${name}=${value}`,
  );
  return [input.startsWith("-") ? `./${input}` : input, ...flags];
}

function textOf(value: Value): string {
  if (typeof value !== "object") return String(value);
  return (Array.isArray(value) ? value : Object.entries(value).map((pair) => pair.join("="))).join(",");
}

function combinationsOf({ place, sweep = {} }: PlacedEntry): Record<string, Value>[] {
  const count = Object.values(sweep).reduce((product, values) => product * values.length, 1);
  if (count > MOST_RUNS)
    throw refusalOf([`${place}: the sweep has ${count} runs; the limit is ${MOST_RUNS}`]);
  return Object.entries(sweep).reduce<Record<string, Value>[]>(
    (earlier, [name, values]) => earlier.flatMap((one) => values.map((value) => ({ ...one, [name]: value }))),
    [{}],
  );
}

/** In natural order, so that frame 2 comes before frame 10. A file's own name wins over a pattern. */
async function filesOf(pattern: string, folder: string): Promise<string[]> {
  if (!isDynamicPattern(pattern) || existsSync(resolve(folder, pattern))) return [pattern];
  const files = await glob(pattern, { cwd: folder, expandDirectories: false });
  if (files.length === 0) throw new FarfieldError("INVALID_FILE", `no file matches ${pattern}`);
  return files.sort(new Intl.Collator("en", { numeric: true }).compare);
}

async function framesOf({ frames }: PlacedEntry, path: string): Promise<{ frame?: number }[]> {
  if (frames === undefined) return [{}];
  if (Array.isArray(frames)) return frames.map((frame) => ({ frame }));
  const { from = 1, to = Infinity, step = 1 } = frames === "all" ? {} : frames;
  const last = Math.min(to, await countFrames(path));
  if (last < from)
    throw new FarfieldError("INVALID_FILE", `the frames begin at ${from}, after their end at ${last}`);
  return Array.from({ length: Math.floor((last - from) / step) + 1 }, (_, k) => ({ frame: from + k * step }));
}

class Expansion {
  readonly runs: Run[] = [];
  readonly problems = new Set<string>();

  constructor(private readonly folder: string) {}

  async add(entry: PlacedEntry): Promise<void> {
    const { place, command, options = {}, sweep = {} } = entry;
    const names = [options, sweep, entry.frames ? { frame: 0 } : {}].flatMap((some) => Object.keys(some));
    const twice = names.find((name, k) => names.indexOf(name) < k);
    if (twice) this.problems.add(`${place}: ${twice} is given twice, among options, sweep and frames`);
    const files = fileOptionsOf(command);
    const settings = combinationsOf(entry).map((swept) => ({ ...options, ...swept }));
    for (const values of settings) {
      // The values are checked even if no file matches.
      const example = this.#runOf(entry, files, "input", { ...values, ...(entry.frames && { frame: 1 }) });
      for (const objection of objectionsTo(command, example.options))
        this.problems.add(`${place}: ${objection}`);
    }
    for (const pattern of [entry.input].flat()) {
      const first = this.runs.length;
      for (const input of await this.#unlessFaulty(entry, pattern, filesOf(pattern, this.folder))) {
        const frames = await this.#unlessFaulty(entry, input, framesOf(entry, resolve(this.folder, input)));
        if (this.runs.length + frames.length * settings.length > MOST_RUNS)
          throw refusalOf([`${place}: this takes the batch past ${MOST_RUNS} runs, which is the limit`]);
        for (const values of frames.flatMap((frame) => settings.map((one) => ({ ...one, ...frame }))))
          this.runs.push(this.#runOf(entry, files, input, values));
      }
      this.#refuseOwnOutputs(pattern, this.runs.slice(first));
    }
  }

  /** A second batch would take the results of the first for inputs. */
  #refuseOwnOutputs(pattern: string, runs: readonly Run[]): void {
    const matches = new Set(runs.map(({ input }) => resolve(this.folder, input)));
    for (const { place, input, outputs } of runs) {
      const own = outputs.find((path) => input !== pattern && matches.has(resolve(this.folder, path)));
      const advice = "narrow the pattern, or write to another folder";
      if (own) throw refusalOf([`${place}: ${pattern} matches ${own}, which this entry writes; ${advice}`]);
    }
  }

  /** A file that is missing or unreadable fails its own runs, and no others. */
  async #unlessFaulty<Item>(
    { place, command, frames }: PlacedEntry,
    input: string,
    finding: Promise<Item[]>,
  ): Promise<Item[]> {
    try {
      return await finding;
    } catch (error) {
      if (!(error instanceof FarfieldError)) throw error;
      // Without them, its record would replace that of a plain run on the same file.
      const options: Options = frames ? { frames: textOf(frames) } : {};
      this.runs.push({ place, command, input, options, inputs: [], outputs: [], fault: error.message });
      return [];
    }
  }

  #runOf(
    { place, command }: PlacedEntry,
    files: FileOptions,
    input: string,
    values: Record<string, Value>,
  ): Run {
    const stem = basename(input).replace(/(?<=.)\.[^.]*(\.gz)?$/i, "");
    const fill = (name: string): string => {
      if (Object.hasOwn(values, name)) return textOf(values[name]).replaceAll("/", "_");
      if (name === "folder") return dirname(input);
      if (name !== "stem")
        this.problems.add(`${place}: {${name}} is not {stem}, {folder}, {frame} or one of its options`);
      return stem;
    };
    const options: Options = {};
    for (const [name, value] of Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1))) {
      const isFile = files.inputs.includes(name) || files.outputs.includes(name);
      if (isFile) options[name] = textOf(value).replace(/\{([\w-]+)\}/g, (_, inner: string) => fill(inner));
      else if (value !== false) options[name] = value === true || textOf(value);
    }
    const pathsOf = (names: readonly string[]): string[] =>
      names.flatMap((name) => (name in options ? String(options[name]) : []));
    return {
      place,
      command,
      input,
      options,
      inputs: [input, ...pathsOf(files.inputs)],
      outputs: pathsOf(files.outputs),
    };
  }
}

/** A run may read what an earlier one wrote. It may not write what another has read or written. */
function clashesOf(runs: readonly Run[], folder: string, reserved: readonly string[]): string[] {
  const users = new Map(reserved.map((path) => [resolve(path), "the batch itself"]));
  const clashes: string[] = [];
  for (const { place, inputs, outputs } of runs) {
    /** Returns who has used the file before. */
    function use(path: string): string | undefined {
      const user = users.get(resolve(folder, path));
      if (user === undefined) users.set(resolve(folder, path), `a run of ${place}`);
      return user;
    }
    inputs.forEach(use);
    for (const path of outputs) {
      const user = use(path);
      const advice = "put {stem}, {folder}, {frame} or a swept {option} in its name";
      if (user) clashes.push(`${place}: the output ${path} is also a file of ${user}; ${advice}`);
    }
  }
  return clashes;
}

/** Refuses the whole list if any of its runs is ill-formed. `reserved` are files that no run may write. */
export async function expand(
  entries: readonly PlacedEntry[],
  folder: string,
  reserved: readonly string[],
): Promise<Run[]> {
  const expansion = new Expansion(folder);
  for (const entry of entries) await expansion.add(entry);
  const problems = [...expansion.problems, ...clashesOf(expansion.runs, folder, reserved)];
  if (problems.length > 0) throw refusalOf(problems);
  return expansion.runs;
}
