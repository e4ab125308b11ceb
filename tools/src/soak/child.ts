import { spawn, type ChildProcess } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const running = new Set<ChildProcess>();
process.on("exit", () => running.forEach((child) => child.kill("SIGKILL")));

/** Polls until `probe` gives something, and fails with `what` if a minute passes first. */
export async function until<T>(what: string, probe: () => T | Promise<T>): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(20)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`gave up waiting for ${what}`);
}

/** A process that ends with this one at the latest, and all that it has printed. */
export class Child {
  output = "";
  isRunning = true;
  /** Its exit status, or the signal that ended it. */
  readonly ended: Promise<number | string>;
  readonly #process: ChildProcess;

  constructor([file, ...args]: readonly string[], env: NodeJS.ProcessEnv = {}) {
    const child = spawn(file, args, { env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
    this.#process = child;
    running.add(child);
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => (this.output += text));
    }
    child.on("error", (error) => (this.output += error.message));
    this.ended = new Promise((resolve) => {
      child.on("close", (status, signal) => {
        running.delete(child);
        this.isRunning = false;
        resolve(signal ?? Number(status));
      });
    });
  }

  get pid(): number | undefined {
    return this.#process.pid;
  }

  /** The lines of its output that are JSON objects. */
  get records(): Record<string, unknown>[] {
    const lines = this.output.split("\n").slice(0, -1);
    return lines
      .filter((line) => line.startsWith("{"))
      .map((line) => JSON.parse(line) as Record<string, unknown>);
  }

  /** The most memory that it has held so far, where Linux tells, and otherwise 0. */
  get peakBytes(): number {
    try {
      return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${this.pid}/status`, "utf8"))?.[1] ?? 0);
    } catch {
      return 0;
    }
  }

  signal(name: NodeJS.Signals): void {
    this.#process.kill(name);
  }

  kill(): Promise<unknown> {
    this.signal("SIGKILL");
    return this.ended;
  }

  /** Waits for some output. Fails with the output if the process ends without it. */
  async printed(pattern: RegExp): Promise<RegExpExecArray> {
    await until(`the output ${pattern}`, () => pattern.test(this.output) || !this.isRunning);
    const match = pattern.exec(this.output);
    if (match === null) throw new Error(`a process ended without printing ${pattern}:\n${this.output}`);
    return match;
  }
}
