// Each run is the ordinary command in a process of its own, so that no failure of one, even of memory, ends the batch.
import { existsSync, mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { version } from "../../version.js";
import type { RunnerFlags } from "../engine/flags.js";
import { STOP_SIGNALS } from "../shared/interruption.js";
import { Subprocess } from "../shared/subprocess.js";
import { argumentsOf, type Run } from "./expand.js";
import { Hasher } from "./hashes.js";
import type { RunRecord } from "./manifest.js";

type Ending = Pick<RunRecord, "status" | "warnings" | "message" | "run" | "result">;

export class Performer {
  readonly #hasher: Hasher;
  /** What the runs that were foreseen would write. */
  readonly #promised = new Set<string>();

  constructor(
    private readonly folder: string,
    private readonly where: RunnerFlags,
    private readonly signal: AbortSignal,
  ) {
    this.#hasher = new Hasher(folder, signal);
  }

  async isFinished({ inputs, outputs, fault }: Run, earlier: RunRecord | undefined): Promise<boolean> {
    if (fault !== undefined || earlier?.status !== "done") return false;
    return (await this.#hasher.match(inputs, earlier.inputs)) && this.#hasher.match(outputs, earlier.outputs);
  }

  /** What a dry run says in place of `perform`. */
  foresee({ inputs, outputs, fault }: Run): string {
    if (fault !== undefined) return `would fail: ${fault}`;
    const isThere = (path: string): boolean => existsSync(path) || this.#promised.has(path);
    const absent = inputs.find((path) => !isThere(resolve(this.folder, path)));
    if (absent !== undefined) return `would fail: there is no file ${absent}`;
    for (const path of outputs) this.#promised.add(resolve(this.folder, path));
    return "would run";
  }

  async perform(run: Run, earlier: RunRecord | undefined): Promise<RunRecord> {
    const { command, input, options } = run;
    const started = new Date();
    const inputs = await this.#hasher.hashesOf(run.inputs);
    const ending = run.fault ? failure(run.fault) : await this.#resumeOrStart(run, earlier);
    const error = ending.result?.error ?? ending.result?.residual;
    return {
      command,
      input,
      options,
      version,
      started: started.toISOString(),
      seconds: (Date.now() - started.getTime()) / 1000,
      error: typeof error === "number" ? error : null,
      inputs,
      outputs: ending.status === "done" ? await this.#hasher.hashesOf(run.outputs) : {},
      ...ending,
    };
  }

  /** A cluster keeps what a stopped run had done, until it expires or Redis ends with its allocation. */
  async #resumeOrStart(run: Run, earlier: RunRecord | undefined): Promise<Ending> {
    if (!this.where.redis || earlier?.run === undefined) return this.#start(run);
    if (!(await this.#hasher.match(run.inputs, earlier.inputs))) return this.#start(run);
    const resumed = await this.#call(["resume", earlier.run]);
    const ending = resumed.status === "failed" ? await this.#start(run) : resumed;
    // Both fail if Redis or the workers are not up yet, and then the stopped run is still worth resuming.
    return ending.status === "done" ? ending : { ...ending, run: ending.run ?? earlier.run };
  }

  async #start(run: Run): Promise<Ending> {
    try {
      for (const path of run.outputs) mkdirSync(dirname(resolve(this.folder, path)), { recursive: true });
    } catch (error) {
      return failure((error as Error).message);
    }
    const { threads, redis } = this.where;
    return this.#call([
      run.command,
      ...argumentsOf(run),
      ...(threads && !redis ? [`--threads=${threads}`] : []),
    ]);
  }

  async #call(args: readonly string[]): Promise<Ending> {
    const { redis = "", store = "", timeout, minWorkers, maxWorkers } = this.where;
    const limits = Object.entries({ timeout, "min-workers": minWorkers, "max-workers": maxWorkers });
    const flags = limits.flatMap(([name, value]) => (value === undefined ? [] : `--${name}=${value}`));
    const env = {
      FARFIELD_REDIS: redis,
      FARFIELD_STORE: store === "" || store.includes(":") ? store : resolve(store),
    };
    const child = Subprocess.farfield([...args, ...flags, "--json"], {
      env,
      cwd: this.folder,
      signal: this.signal,
    });
    const status = await child.ended;
    const warnings = Array.from(child.stderr.matchAll(/^warning: (.*)/gm), (match) => match[1]);
    if (status === 0) return { status: "done", warnings, result: lastObjectIn(child.stdout) };
    // A scheduler signals every process of a job, and this one may not have heard yet.
    if (this.signal.aborted || STOP_SIGNALS.some((name) => name === status))
      return { status: "stopped", warnings, run: /^Run (\w+) has started/m.exec(child.stderr)?.[1] };
    return { ...failure(await child.cause()), warnings };
  }
}

const failure = (message: string): Ending => ({ status: "failed", warnings: [], message });

/** A user's kernel module may have printed before it. */
function lastObjectIn(output: string): RunRecord["result"] {
  return JSON.parse(output.slice(output.lastIndexOf("\n{\n") + 1)) as RunRecord["result"];
}
