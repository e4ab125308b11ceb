import type { RowSource } from "@farfield/core/internal";
import { checkSumOptions, streamSumJob } from "@farfield/fmm/internal";
import { openParticles, type ParticleOptions, type Particles } from "@farfield/formats";
import { activeInstructionSet } from "@farfield/simd";
import { checkPlotPath, writePlot } from "../../plot/file.js";
import { Energy, hasEnergy } from "./energy.js";
import { inline, startEngine, type Engine, type EngineFlags, type Workload } from "../engine/engine.js";
import type { Interruption } from "../shared/interruption.js";
import { checkSparesInputs, checkWritable, Output } from "../shared/output.js";
import type { PlotFlags } from "../shared/plot-flags.js";
import { resultColumns, type Derivatives, type Problem } from "./problem.js";
import { withProgress } from "../shared/progress.js";
import { warn } from "../shared/report.js";
import { defaultSampleSize, SampleCheck } from "./sample-check.js";
import { slowPathAdvice } from "../shared/slow-path.js";
import { Stopwatch } from "../shared/stopwatch.js";
import { checkBoundaryFlags, chooseBoundary, type BoundaryFlags } from "./boundary.js";
import { chooseKernel, type KernelFlags } from "./kernel.js";
import type { SumPicture } from "./picture.js";
import { reportSum, type SumOutcome } from "./summary.js";

type FileFlags = Pick<ParticleOptions, "columns" | "charges" | "frame" | "dim" | "atomStyle">;

export interface SumFlags extends EngineFlags, KernelFlags, BoundaryFlags, FileFlags, PlotFlags<"sum"> {
  readonly eps: number;
  readonly derivatives?: Derivatives;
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

/** Runs the sum. Each chunk of results goes to the energy, the samples and the output, and is then dropped. */
async function evaluate(
  problem: Problem,
  options: SumFlags,
  { engine, output, picture, clock }: { engine: Engine; output?: Output; picture?: SumPicture; clock: Clock },
): Promise<Pick<SumOutcome, "settings" | "energy" | "check">> {
  const { sources, targets } = problem;
  const energy = hasEnergy(problem) ? new Energy(problem) : undefined;
  const { count } = targets ?? sources;
  const sampleSize = Math.min(options.check ?? defaultSampleSize(count), count);
  const sampleCheck = sampleSize > 0 ? new SampleCheck(problem, sampleSize) : undefined;

  function write(first: number, rows: Float64Array): void {
    energy?.add(first, rows);
    sampleCheck?.sample.add(first, rows);
    picture?.sample.add(first, rows);
    if (output) clock.during("write", () => output.write(rows));
  }
  clock.enter("compute");
  const job = streamSumJob({ ...problem, write, onPartition: picture?.onPartition });
  const settings = await withProgress("Summing", options, (onProgress) => engine.run(job, onProgress));

  clock.enter("check");
  // For so few targets, sending every source to the workers would take longer than summing here.
  const checker = options.redis && sampleSize <= 100 ? inline : engine;
  const check = await withProgress("Checking", options, async (onProgress) =>
    sampleCheck?.measure((direct) => checker.run(direct, onProgress)),
  );
  return { settings, energy: energy?.value, check };
}

/** All of a problem that does not depend on its files. */
async function chooseMethod(options: SumFlags): Promise<Omit<Problem, "sources">> {
  const { eps, derivatives, partitions } = options;
  const asked = { kernel: await chooseKernel(options), eps, derivatives, partitions };
  const { dim, widths, fieldWidth } = checkSumOptions({ ...asked, dim: options.dim });
  checkBoundaryFlags(options, dim);
  return { ...asked, dim, widths, fieldWidth };
}

function checkFiles(path: string, { output, plot, targets, kernelModule }: SumFlags): void {
  const inputs = [path, targets, kernelModule];
  if (output !== undefined) {
    checkSparesInputs(output, inputs);
    checkWritable(output);
  }
  if (plot !== undefined) checkPlotPath(plot, inputs);
}

async function startPicture(
  problem: Problem,
  { plot, picture }: SumFlags,
): Promise<SumPicture | undefined> {
  if (plot === undefined) return undefined;
  return new (await import("./picture.js")).SumPicture(problem, picture);
}

export async function runSum(path: string, options: SumFlags, interruption: Interruption): Promise<void> {
  // Whatever can be refused is refused before a large file is read.
  const method = await chooseMethod(options);
  const { columns, charges, frame, atomStyle } = options;
  const { dim, widths } = method;
  const complex = widths.isComplex ?? false;
  const components = widths.charge / (complex ? 2 : 1);
  const shape = { dim, chargeShape: { components, complex, complexDipoles: widths.dipole === 2 * dim } };
  checkFiles(path, options);
  const advice = slowPathAdvice();
  if (advice !== undefined) warn(advice);

  const clock: Clock = new Stopwatch(["read", "compute", "write", "check"]);
  let particles: Particles | undefined;
  let targets: Particles | undefined;
  let engine: Engine | undefined;
  let output: Output | undefined;
  try {
    clock.enter("read");
    // Only the dipole moment of the whole sample, which a dielectric feels, needs its molecules whole.
    const unwrap = options.dielectric !== undefined;
    particles = await openParticles(path, { ...shape, columns, charges, frame, atomStyle, unwrap });
    if (options.targets !== undefined)
      targets = await openParticles(options.targets, { ...shape, need: "positions" });
    for (const note of [...particles.notes, ...(targets?.notes ?? [])]) warn(note);
    const boundary = chooseBoundary(options, particles.cell, method);
    const problem: Problem = {
      ...method,
      boundary,
      sources: timed(particles.points, clock),
      charges: particles.charges && timed(particles.charges, clock),
      dipoles: particles.dipoles && timed(particles.dipoles, clock),
      targets: targets && timed(targets.points, clock),
    };
    clock.enter();

    const rows = (targets ?? particles).count;
    if (options.output !== undefined) {
      output = new Output(options.output, { columns: resultColumns(method), rows, complex }, interruption);
    }
    const picture = await startPicture(problem, options);
    engine = await startEngine(workloadOf(Math.max(particles.count, rows)), options, interruption);
    const found = await evaluate(problem, options, { engine, output, picture, clock });
    clock.enter("write");
    await output?.commit();
    // A slice is a sum of its own, whose failure must not cost the results.
    if (picture && options.plot !== undefined) await writePlot(options.plot, await picture.draw(engine.run));
    clock.enter();

    const sizes = { points: particles.count, targets: rows, threads: engine.threads, run: engine.runId };
    reportSum(
      { ...sizes, ...found, kernel: method.kernel.name, dim, boundary, seconds: clock.seconds },
      options,
    );
  } finally {
    output?.abort();
    particles?.close();
    targets?.close();
    await engine?.close();
  }
}
