import { checkChoice } from "@farfield/core/internal";
import type { Peer } from "./peer.js";
import type { Table } from "./table.js";

export interface BenchOptions {
  /** The points in a full-sized sum. Other sizes are set in proportion, so a small count gives a quick trial. */
  readonly count: number;
  readonly repeats: number;
  /** Those of the benchmark's `peerTopic`. */
  readonly peers: readonly Peer[];
  /** Only the cases of these names, in a benchmark that names its cases. */
  readonly only?: readonly string[];
  /** An empty directory, removed after the run. */
  readonly scratch: string;
  /** The file that the whole command is timed on. */
  readonly particles?: string;
  /** Where to write the plot of time against error. */
  readonly plot?: string;
}

/** A headline number, with the project's goal for it if there is one. */
export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly atLeast?: number;
  readonly atMost?: number;
}

export interface Findings {
  readonly tables: readonly Table[];
  readonly figures: readonly Figure[];
}

export interface Benchmark {
  readonly name: string;
  readonly summary: string;
  /** It is too long, or needs too much, to run unless it is named. */
  readonly onRequest?: boolean;
  /** Which peers take part: see peer.ts. The default is "sum". */
  readonly peerTopic?: string;
  readonly run: (options: BenchOptions) => Findings | Promise<Findings>;
}

/** The names that `--only` gives, or else all. */
export function chosenNames(names: readonly string[], { only }: Pick<BenchOptions, "only">): string[] {
  return (only ?? names).map((name) => checkChoice("--only", name, names));
}

export function chosenCases<Case>(
  cases: Readonly<Record<string, Case>>,
  options: Pick<BenchOptions, "only">,
): Case[] {
  return chosenNames(Object.keys(cases), options).map((name) => cases[name]);
}

export function meetsGoal({ value, atLeast = -Infinity, atMost = Infinity }: Figure): boolean {
  return value >= atLeast && value <= atMost;
}
