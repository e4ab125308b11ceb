import type { RowSource } from "@farfield/core/internal";
import { checkSumOptions, streamSumJob } from "@farfield/fmm/internal";
import { openParticles, type ParticleOptions, type Particles } from "@farfield/formats";
import { activeInstructionSet } from "@farfield/simd";
import { writePlot } from "../../plot/render.js";
import { inline, startEngine, type Engine, type Workload } from "../engine/engine.js";
import type { Interruption } from "../shared/interruption.js";
import { checkOutputs, writeOutputs, type Staging } from "../shared/outputs.js";
import { withProgress } from "../shared/progress.js";
import { warn } from "../shared/report.js";
import { warnOfSlowPath } from "../shared/slow-path.js";
import { Stopwatch } from "../shared/stopwatch.js";
import { checkBoundaryFlags, chooseBoundary } from "./boundary.js";
import { Energy, hasEnergy } from "./energy.js";
import { chooseKernel } from "./kernel.js";
import type { SumPicture } from "./picture.js";
import { resultColumns, type Problem } from "./problem.js";
import type { SumFlags } from "./program.js";
import { defaultSampleSize, SampleCheck } from "./sample-check.js";
import { reportSum, type SumOutcome } from "./summary.js";

type Clock = Stopwatch<"read" | "compute" | "write" | "check">;

interface Setting {
  readonly engine: Engine;
  readonly staging: Staging;
  readonly picture?: SumPicture;
  readonly clock: Clock;
}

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
  flags: SumFlags,
  { engine, staging, picture, clock }: Setting,
): Promise<Pick<SumOutcome, "settings" | "energy" | "check">> {
  const { sources, targets } = problem;
  const energy = hasEnergy(problem) ? new Energy(problem) : undefined;
  const { count } = targets ?? sources;
  const sampleSize = Math.min(flags.check ?? defaultSampleSize(count), count);
  const sampleCheck = sampleSize > 0 ? new SampleCheck(problem, sampleSize) : undefined;
  const layout = { columns: resultColumns(problem), rows: count, complex: problem.widths.isComplex };
  const output = flags.output === undefined ? undefined : staging.table(flags.output, layout);

  function write(first: number, rows: Float64Array): void {
    energy?.add(first, rows);
    sampleCheck?.sample.add(first, rows);
    picture?.sample.add(first, rows);
    if (output) clock.during("write", () => output.write(rows));
  }
  clock.enter("compute");
  const job = streamSumJob({ ...problem, write, onPartition: picture?.onPartition });
  const settings = await withProgress("Summing", flags, (onProgress) => engine.run(job, onProgress));

  clock.enter("check");
  // For so few targets, sending every source to the workers would take longer than summing here.
  const checker = flags.redis && sampleSize <= 100 ? inline : engine;
  const check = await withProgress("Checking", flags, async (onProgress) =>
    sampleCheck?.measure((direct) => checker.run(direct, onProgress)),
  );
  clock.enter("write");
  return { settings, energy: energy?.value, check };
}

async function sumAndReport(
  problem: Problem,
  flags: SumFlags,
  clock: Clock,
  interruption: Interruption,
): Promise<void> {
  const { sources, targets = sources } = problem;
  const { plot } = flags;
  const picture =
    plot === undefined ? undefined : new (await import("./picture.js")).SumPicture(problem, flags.picture);
  const engine = await startEngine(workloadOf(Math.max(sources.count, targets.count)), flags, interruption);
  try {
    const found = await writeOutputs(interruption, (staging) =>
      evaluate(problem, flags, { engine, staging, picture, clock }),
    );
    // A slice is a sum of its own, whose failure must not cost the results.
    if (picture && plot !== undefined) await writePlot(plot, await picture.draw(engine.run));
    clock.enter();
    reportSum({ ...found, problem, engine, seconds: clock.seconds }, flags);
  } finally {
    await engine.close();
  }
}

/** All of a problem that does not depend on its files. */
async function chooseMethod(flags: SumFlags): Promise<Omit<Problem, "sources">> {
  const { eps, derivatives, partitions } = flags;
  const asked = { kernel: await chooseKernel(flags), eps, derivatives, partitions };
  const { dim, widths, fieldWidth } = checkSumOptions({ ...asked, dim: flags.dim });
  checkBoundaryFlags(flags, dim);
  return { ...asked, dim, widths, fieldWidth };
}

/** What a row of a file must hold for the kernel. */
function shapeOf({
  dim,
  widths,
}: Pick<Problem, "dim" | "widths">): Pick<ParticleOptions, "dim" | "chargeShape"> {
  const complex = widths.isComplex ?? false;
  const components = widths.charge / (complex ? 2 : 1);
  return { dim, chargeShape: { components, complex, complexDipoles: widths.dipole === 2 * dim } };
}

export async function runSum(path: string, flags: SumFlags, interruption: Interruption): Promise<void> {
  // Whatever can be refused is refused before a large file is read.
  const method = await chooseMethod(flags);
  const { output, plot, trace, columns, charges, frame, atomStyle } = flags;
  checkOutputs({ output, plot, trace }, [path, flags.targets, flags.kernelModule]);
  warnOfSlowPath();

  const clock: Clock = new Stopwatch(["read", "compute", "write", "check"]);
  let particles: Particles | undefined;
  let targets: Particles | undefined;
  try {
    clock.enter("read");
    // Only the dipole moment of the whole sample, which a dielectric feels, needs its molecules whole.
    const unwrap = flags.dielectric !== undefined;
    particles = await openParticles(path, { ...shapeOf(method), columns, charges, frame, atomStyle, unwrap });
    if (flags.targets !== undefined)
      targets = await openParticles(flags.targets, { ...shapeOf(method), need: "positions" });
    [...particles.notes, ...(targets?.notes ?? [])].forEach(warn);
    const problem: Problem = {
      ...method,
      boundary: chooseBoundary(flags, particles.cell, method),
      sources: timed(particles.points, clock),
      charges: particles.charges && timed(particles.charges, clock),
      dipoles: particles.dipoles && timed(particles.dipoles, clock),
      targets: targets && timed(targets.points, clock),
    };
    clock.enter();
    await sumAndReport(problem, flags, clock, interruption);
  } finally {
    particles?.close();
    targets?.close();
  }
}
