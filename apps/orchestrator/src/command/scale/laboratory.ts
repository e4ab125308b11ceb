// Each run of an experiment is the ordinary command in a new process, with --trace.
import { join } from "node:path";
import type { Recording } from "@farfield/runtime/trace";
import { readTrace } from "../engine/trace.js";
import type { Interruption } from "../shared/interruption.js";
import { Subprocess } from "../shared/subprocess.js";
import type { ScaleFlags, Subject } from "./program.js";
import type { Site } from "./site.js";

export interface Trial {
  /** Points or unknowns, as asked. */
  readonly size: number;
  readonly eps?: number;
  readonly workers: number;
  readonly partitions?: number;
}

export interface Run {
  readonly recording: Recording;
  /** Points or unknowns. A grid has a whole number of them along each side. */
  readonly size: number | null;
  /** The ordering of a matrix, which comes before its job. */
  readonly analysisSeconds: number;
}

/** What matters here of the commands' --json. */
interface Facts {
  readonly points?: number;
  readonly size?: number;
  readonly seconds: { readonly analyze?: number };
}

const flag = (name: string, value: string | number | undefined): string[] =>
  value === undefined ? [] : [name, `${value}`];

export class Laboratory {
  readonly kind: string;
  readonly #inputs = new Map<number, string[]>();

  constructor(
    private readonly subject: Subject,
    private readonly flags: ScaleFlags,
    private readonly place: { readonly site: Site; readonly folder: string },
    private readonly interruption: Interruption,
  ) {
    this.kind = flags.input ?? (subject === "sum" ? "cube" : "poisson3d");
  }

  async run({ size, eps, workers, partitions }: Trial): Promise<Run> {
    const { site, folder } = this.place;
    const input = this.#inputs.get(size) ?? (await this.#generate(size));
    this.#inputs.set(size, input);
    const trace = join(folder, "trace.json");
    const settings = [
      flag("--eps", eps),
      flag("--partitions", partitions),
      flag("--method", this.flags.method),
    ];
    const facts = await site.using(workers, (where) =>
      this.#command([this.subject, ...input, ...settings.flat(), ...where, "--trace", trace]),
    );
    return {
      recording: await readTrace(trace),
      size: facts.points ?? facts.size ?? size,
      analysisSeconds: facts.seconds.analyze ?? 0,
    };
  }

  /** Returns the arguments that name the input. */
  async #generate(size: number): Promise<string[]> {
    const stem = join(this.place.folder, `input-${size}`);
    if (this.subject === "sum") {
      await this.#command(["generate", this.kind, "-n", `${size}`, "-o", `${stem}.npy`]);
      return [`${stem}.npy`, "--check", "0"];
    }
    const side = Math.max(2, Math.round(size ** (this.kind.endsWith("2d") ? 1 / 2 : 1 / 3)));
    const coordinates = ["--coordinates", `${stem}.npy`];
    await this.#command(["generate", this.kind, "-n", `${side}`, "-o", `${stem}.npz`, ...coordinates]);
    return [`${stem}.npz`, ...coordinates];
  }

  async #command(args: readonly string[]): Promise<Facts> {
    const options = { env: this.place.site.env, signal: this.interruption.watch() };
    const child = Subprocess.farfield([...args, "--json", "--quiet"], options);
    const status = await child.ended;
    await this.interruption.checkpoint();
    if (status !== 0) throw await child.failure(args[0]);
    return JSON.parse(child.stdout) as Facts;
  }
}
