import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { createRequire } from "node:module";
import { FarfieldError } from "@farfield/core";
import { BAD_USAGE, withoutPasswords } from "./errors.js";

/** Characters of standard error that are kept, from its end. */
const MOST_KEPT = 2 ** 14;

export interface SubprocessOptions {
  /** Beside this process's own. An address goes here and not in the arguments, which other users can read. */
  readonly env?: NodeJS.ProcessEnv;
  /** Aborting it sends SIGTERM. */
  readonly signal?: AbortSignal;
  readonly input?: string;
  readonly cwd?: string;
}

/** A process of ours, and what it has printed. */
export class Subprocess {
  stdout = "";
  stderr = "";
  /** Its exit status, or the signal that ended it. */
  readonly ended: Promise<number | string>;
  readonly #child: ChildProcessWithoutNullStreams;

  constructor(file: string, args: readonly string[], { env, signal, input, cwd }: SubprocessOptions = {}) {
    const child = (this.#child = spawn(file, args, { env: { ...process.env, ...env }, signal, cwd }));
    child.stdin.on("error", () => undefined).end(input);
    child.stdout.setEncoding("utf8").on("data", (text: string) => (this.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => this.#note(text));
    child.on("error", (error) => signal?.aborted || this.#note(error.message));
    const kill = (): boolean => child.kill();
    process.setMaxListeners(process.getMaxListeners() + 1).on("exit", kill);
    this.ended = new Promise((resolve) => {
      child.on("close", (status, name) => {
        process.off("exit", kill).setMaxListeners(process.getMaxListeners() - 1);
        resolve(name ?? Number(status));
      });
    });
  }

  static farfield(args: readonly string[], options?: SubprocessOptions): Subprocess {
    const entry = createRequire(import.meta.url).resolve("#own-process");
    return new Subprocess(process.execPath, [entry, ...args], options);
  }

  /** Whether it prints this before it ends. */
  prints(pattern: RegExp): Promise<boolean> {
    return new Promise((resolve) => {
      const look = (): void => void (pattern.test(this.stdout + this.stderr) && resolve(true));
      for (const stream of [this.#child.stdout, this.#child.stderr]) stream.on("data", look);
      look();
      void this.ended.then(() => resolve(false));
    });
  }

  /** Why it failed. */
  async cause(): Promise<string> {
    const status = await this.ended;
    const said = withoutPasswords(/^error: (.*)/ms.exec(this.stderr)?.[1] ?? this.stderr).trim();
    if (status === "SIGKILL") return "it was killed, which usually means that memory ran out";
    return said.replace(/\nAdd --help.*/, "") || `it ended with ${status}`;
  }

  /** The cause, as an error that gives this process the same exit status. */
  async failure(title: string): Promise<FarfieldError> {
    const code = (await this.ended) === BAD_USAGE ? "INVALID_ARGUMENT" : "TASK_FAILED";
    return new FarfieldError(code, `${title}: ${await this.cause()}`);
  }

  async stop(): Promise<void> {
    this.#child.kill();
    await this.ended;
  }

  #note(text: string): void {
    this.stderr = (this.stderr + text).slice(-MOST_KEPT);
  }
}
