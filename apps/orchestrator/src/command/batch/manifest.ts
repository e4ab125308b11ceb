// The manifest of a batch, in format 1: the JSON object { "farfieldManifest": 1, "runs": [...] }, each of whose runs is
// a `recordSchema`. Every later release must read it, and test/fixtures holds one.
import { existsSync } from "node:fs";
import { readText, writeWhole } from "@farfield/formats";
import { invalidFile } from "@farfield/formats/text";
import { z } from "zod";
import type { Run } from "./expand.js";

const FORMAT = 1;
const MOST_BYTES = 5e8;
/** Rewriting a long manifest may take this much of the time. */
const SHARE_OF_TIME = 0.05;

/** SHA-256 by path. A file that cannot be read has none. */
const hashes = z.record(z.string(), z.string().nullable());

// Loose, so that what a later version adds is kept.
const recordSchema = z.looseObject({
  /** With `input` and `options`, what was run. The three identify a run. */
  command: z.string(),
  input: z.string(),
  options: z.record(z.string(), z.union([z.string(), z.literal(true)])),
  status: z.enum(["done", "failed", "stopped"]),
  /** Of Farfield. */
  version: z.string(),
  /** In UTC. */
  started: z.string(),
  /** Of the whole process. */
  seconds: z.number(),
  inputs: hashes,
  outputs: hashes,
  /** The error that a sum measured, or the residual of a solve or a scattering problem. */
  error: z.number().nullable(),
  warnings: z.array(z.string()),
  /** Why it failed. */
  message: z.string().optional(),
  /** Its run on a cluster, if that was stopped and can be resumed. */
  run: z.string().optional(),
  /** What the command printed with --json. */
  result: z.record(z.string(), z.unknown()).optional(),
});

export type RunRecord = z.infer<typeof recordSchema>;
export type Hashes = RunRecord["inputs"];

const keyOf = ({ command, input, options }: Pick<RunRecord, "command" | "input" | "options">): string =>
  JSON.stringify([command, input, Object.entries(options).sort()]);

async function readRecords(path: string): Promise<RunRecord[]> {
  const refusal = (problem: string): Error =>
    invalidFile(path, `${problem}; move it away, or name another manifest with -o`);
  const text = await readText(path, MOST_BYTES);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw refusal(`is not JSON, and so no manifest: ${(error as Error).message}`);
  }
  const format = z.object({ farfieldManifest: z.number() }).safeParse(json).data?.farfieldManifest;
  if (format === undefined) throw refusal("is not a manifest");
  if (format !== FORMAT)
    throw refusal(`is a manifest of format ${format}, and this version reads format ${FORMAT}`);
  const { data, error } = z.object({ runs: z.array(recordSchema) }).safeParse(json);
  if (error) throw refusal(`is damaged at ${error.issues[0].path.join(".")}: ${error.issues[0].message}`);
  return data.runs;
}

/** What became of each run. Those that the list no longer has stay in it. */
export class Manifest {
  readonly #records: Map<string, RunRecord>;
  #nextSave = 0;

  private constructor(
    readonly path: string,
    records: readonly RunRecord[],
  ) {
    this.#records = new Map(records.map((record) => [keyOf(record), record]));
  }

  static async open(path: string): Promise<Manifest> {
    return new Manifest(path, existsSync(path) ? await readRecords(path) : []);
  }

  find(run: Run): RunRecord | undefined {
    return this.#records.get(keyOf(run));
  }

  add(record: RunRecord): void {
    this.#records.set(keyOf(record), record);
    if (performance.now() >= this.#nextSave) this.save();
  }

  save(): void {
    const start = performance.now();
    const contents = { farfieldManifest: FORMAT, runs: [...this.#records.values()] };
    writeWhole(this.path, `${JSON.stringify(contents, null, 2)}\n`);
    this.#nextSave = start + (performance.now() - start) / SHARE_OF_TIME;
  }
}
