import type { BenchOptions } from "../harness/benchmark.js";
import { probe } from "../harness/process.js";
import { alternate } from "../harness/statistics.js";
import type { Cell } from "../harness/table.js";
import { measureErrors, type Errors } from "./input.js";
import type { SumRequest } from "./probes.js";
import { runPeer, type Run } from "./sum-peer.js";

/** A program's run of median time. It has no errors if the program skipped the case. */
export interface Entry extends Omit<Run, "sample"> {
  readonly program: string;
  readonly errors?: Errors;
}

/** Our sum in a new process. Its time includes loading the library and all set-up. */
export async function runOurs(request: SumRequest, env?: NodeJS.ProcessEnv): Promise<Run> {
  const { seconds, loadSeconds, peakBytes, sample, settings } = await probe("firstSum", request, env);
  const described =
    settings.method === "fmm" ? `order ${settings.order}, leaf ${settings.leafSize}` : "direct";
  return { seconds: loadSeconds + seconds, peakBytes, sample, settings: described };
}

export function toEntry(program: string, { input }: SumRequest, { sample, ...run }: Run): Entry {
  return { program, ...run, errors: sample && measureErrors(input, sample) };
}

/** Runs our sum and each peer's in turn. Ours comes first. */
export async function race(request: SumRequest, { peers, repeats, scratch }: BenchOptions): Promise<Entry[]> {
  const contenders = [
    () => runOurs(request),
    ...peers.map((peer) => () => runPeer(peer, request.input, request.eps, scratch)),
  ];
  const names = ["Farfield", ...peers.map((peer) => peer.name)];
  return (await alternate(contenders, repeats)).map((run, i) => toEntry(names[i], request, run));
}

export function worstError({ errors }: Entry): number {
  return errors ? Math.max(errors.potential, errors.gradient) : NaN;
}

/** The cells that every table of sums shares. */
export function entryCells(entry: Entry, eps: number): Record<string, Cell> {
  const { seconds, errors, peakBytes, settings = null } = entry;
  return {
    seconds: errors ? seconds : null,
    "potential error": errors?.potential ?? null,
    "gradient error": errors?.gradient ?? null,
    "within eps": errors ? worstError(entry) <= eps : null,
    "peak MB": peakBytes === undefined ? null : peakBytes / 1e6,
    settings,
  };
}
