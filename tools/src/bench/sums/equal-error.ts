/** Races in which our sum must reach the errors that the peers do, whatever they were asked for. */
import type { BenchOptions, Figure } from "../harness/benchmark.js";
import type { Peer } from "../harness/peer.js";
import { alternate } from "../harness/statistics.js";
import type { Cell } from "../harness/table.js";
import type { Input } from "./input.js";
import { entryCells, runOurs, toEntry, type Entry } from "./race.js";
import { runPeer } from "./sum-peer.js";

const MOST_DIGITS = 12;

type Attempt = Entry & { readonly eps: number };

async function attempt(input: Input, digits: number, scratch: string, peer?: Peer): Promise<Attempt> {
  const request = { input, eps: Number(`1e-${digits}`) };
  const run = await (peer ? runPeer(peer, input, request.eps, scratch) : runOurs(request));
  return { ...toEntry(peer?.name ?? "Farfield", request, run), eps: request.eps };
}

function isAsAccurate({ errors: ours }: Entry, { errors: theirs }: Entry): boolean {
  return !ours || !theirs || (ours.potential <= theirs.potential && ours.gradient <= theirs.gradient);
}

/** The peers, and then our sum with as many more digits as it takes to match them all in both errors. */
function raceAtEqualError(input: Input, digits: number, options: BenchOptions): Promise<Attempt[]> {
  const { peers, repeats, scratch } = options;
  const rivals: Attempt[] = [];
  let ourDigits = digits;
  async function ours(): Promise<Attempt> {
    for (; ; ourDigits++) {
      const found = await attempt(input, ourDigits, scratch);
      if (ourDigits === MOST_DIGITS || rivals.every((rival) => isAsAccurate(found, rival))) return found;
    }
  }
  const theirs = peers.map(
    (peer, i) => async () => (rivals[i] = await attempt(input, digits, scratch, peer)),
  );
  return alternate([...theirs, ours], repeats);
}

export interface Race {
  readonly name: string;
  readonly input: Input;
  /** What the peers are asked for. */
  readonly digits: number;
  /** The goal for our speed over theirs. */
  readonly atLeast: number;
}

export async function runRaces(
  races: readonly Race[],
  options: BenchOptions,
): Promise<{ rows: Record<string, Cell>[]; figures: Figure[] }> {
  const rows = [];
  const figures = [];
  for (const { name, input, digits, atLeast } of races) {
    const entries = await raceAtEqualError(input, digits, options);
    const ours = entries[entries.length - 1];
    for (const entry of entries) {
      rows.push({ case: name, program: entry.program, eps: entry.eps, ...entryCells(entry, entry.eps) });
      if (entry === ours || !entry.errors) continue;
      const value = isAsAccurate(ours, entry) ? entry.seconds / ours.seconds : NaN;
      figures.push({ name: `${name}: speed over ${entry.program}'s at equal error`, value, atLeast });
    }
  }
  return { rows, figures };
}
