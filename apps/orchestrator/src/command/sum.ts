import type { RowSource } from "@farfield/core/internal";
import { coulomb, laplace } from "@farfield/fmm";
import { checkSumOptions, streamSumJob } from "@farfield/fmm/internal";
import { openParticles, type ParticleOptions, type Particles } from "@farfield/formats";
import { activeInstructionSet } from "@farfield/simd";
import { Energy } from "./energy.js";
import { inline, startEngine, type Engine, type EngineOptions, type Workload } from "./engine.js";
import type { Interruption } from "./interruption.js";
import { checkSparesInputs, checkWritable, Output } from "./output.js";
import { resultColumns, type Derivatives, type Problem } from "./problem.js";
import { withProgress } from "./progress.js";
import { warn } from "./report.js";
import { defaultSampleSize, SampleCheck } from "./sample-check.js";
import { slowPathAdvice } from "./slow-path.js";
import { Stopwatch } from "./stopwatch.js";
import { reportSum, type SumOutcome } from "./sum-report.js";

const kernels = { coulomb, laplace };

export interface SumOptions extends EngineOptions, Omit<ParticleOptions, "need"> {
  readonly kernel: keyof typeof kernels;
  readonly eps: number;
  readonly derivatives: Derivatives;
  readonly partitions?: number;
  readonly targets?: string;
  readonly output?: string;
  readonly check?: number;
}

type Clock = Stopwatch<"read" | "compute" | "write" | "check">;

function workloadOf(points: number): Workload {
  return {
    family: "fmm",
    paying: points / (activeInstructionSet() === "js" ? 10_000 : 125_000),
    most: points / 10_000,
  };
}

/** Some files are read while the sum runs, and that is no part of its time. */
function timed(source: RowSource, clock: Clock): RowSource {
  return { count: source.count, read: (begin, end) => clock.during("read", () => source.read(begin, end)) };
}

/** Runs the sum. Each chunk of results goes to the energy, the check and the output, and is then dropped. */
async function evaluate(
  problem: Problem,
  options: SumOptions,
  { engine, output, clock }: { engine: Engine; output?: Output; clock: Clock },
): Promise<Pick<SumOutcome, "settings" | "energy" | "check">> {
  const { sources, targets, dipoles, derivatives } = problem;
  const hasEnergy = targets === undefined && (dipoles === undefined || derivatives > 0);
  const energy = hasEnergy ? new Energy(problem, resultColumns(derivatives).length) : undefined;
  const { count } = targets ?? sources;
  const sampleSize = Math.min(options.check ?? defaultSampleSize(count), count);
  const sample = sampleSize > 0 ? new SampleCheck(problem, sampleSize) : undefined;

  function write(first: number, rows: Float64Array): void {
    energy?.add(first, rows);
    sample?.add(first, rows);
    if (output) clock.during("write", () => output.write(rows));
  }
  clock.enter("compute");
  const job = streamSumJob({ ...problem, write });
  const settings = await withProgress("Summing", options, (onProgress) => engine.run(job, onProgress));

  clock.enter("check");
  // For so few targets, sending every source to the workers would take longer than summing here.
  const checker = options.redis && sampleSize <= 100 ? inline : engine;
  const check = await withProgress("Checking", options, async (onProgress) =>
    sample?.measure((direct) => checker.run(direct, onProgress)),
  );
  return { settings, energy: energy?.value, check };
}

export async function runSum(path: string, options: SumOptions, interruption: Interruption): Promise<void> {
  // Whatever can be refused is refused before a large file is read.
  const { eps, derivatives, partitions, columns, charges, frame, dim } = options;
  const method = { kernel: kernels[options.kernel](), eps, derivatives, partitions };
  checkSumOptions(method);
  if (options.output !== undefined) {
    checkSparesInputs(options.output, [path, options.targets]);
    checkWritable(options.output);
  }
  const advice = slowPathAdvice();
  if (advice !== undefined) warn(advice);

  const clock: Clock = new Stopwatch(["read", "compute", "write", "check"]);
  let particles: Particles | undefined;
  let targets: Particles | undefined;
  let engine: Engine | undefined;
  let output: Output | undefined;
  try {
    clock.enter("read");
    particles = await openParticles(path, { columns, charges, frame, dim });
    if (options.targets !== undefined)
      targets = await openParticles(options.targets, { dim, need: "positions" });
    for (const note of [...particles.notes, ...(targets?.notes ?? [])]) warn(note);
    const problem: Problem = {
      ...method,
      sources: timed(particles.points, clock),
      charges: particles.charges && timed(particles.charges, clock),
      dipoles: particles.dipoles && timed(particles.dipoles, clock),
      targets: targets && timed(targets.points, clock),
    };
    clock.enter();

    const rows = (targets ?? particles).count;
    if (options.output !== undefined) {
      output = new Output(options.output, { columns: resultColumns(derivatives), rows }, interruption);
    }
    engine = await startEngine(workloadOf(Math.max(particles.count, rows)), options, interruption);
    const found = await evaluate(problem, options, { engine, output, clock });
    clock.enter("write");
    await output?.commit();
    clock.enter();

    const sizes = { points: particles.count, targets: rows, threads: engine.threads, run: engine.runId };
    reportSum({ ...sizes, ...found, seconds: clock.seconds }, options);
  } finally {
    output?.abort();
    particles?.close();
    targets?.close();
    await engine?.close();
  }
}
