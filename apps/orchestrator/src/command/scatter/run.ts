import { basename } from "node:path";
import { FarfieldError, type Job } from "@farfield/core";
import { checkTolerance, invalidArgument } from "@farfield/core/internal";
import { openParticles } from "@farfield/formats";
import { isMeshPath, isVtkPath, writeVtk } from "@farfield/formats/meshes";
import { checkPlotPath, writePlot } from "../../plot/file.js";
import { polarChart } from "../../plot/polar.js";
import type { Chart } from "../../plot/render.js";
import { startEngine, type Engine, type Workload } from "../engine/engine.js";
import type { Interruption } from "../shared/interruption.js";
import { checkWritable, Output } from "../shared/output.js";
import { withProgress, type ShowProgress } from "../shared/progress.js";
import { warn } from "../shared/report.js";
import { slowPathAdvice } from "../shared/slow-path.js";
import { checkOutputs } from "../shared/outputs.js";
import { Stopwatch } from "../shared/stopwatch.js";
import {
  backscatterOf,
  complexColumns,
  cutsOf,
  defaultAngles,
  frameOf,
  patternTable,
  type Cut,
} from "./cuts.js";
import type { Obstacle, ScatterFlags, Solved } from "./obstacle.js";
import { describeVector, reportScatter } from "./summary.js";

interface Found extends Solved {
  /** At the targets. */
  readonly field?: Float64Array;
}

function usageError(message: string): FarfieldError {
  return new FarfieldError("INVALID_ARGUMENT", message);
}

/** Whatever can be refused is refused before a large file is read. */
function checkFlags(path: string, flags: ScatterFlags): void {
  const { targets, output, pattern, plot, surface } = flags;
  checkTolerance(flags.eps, 1e-12);
  if (output !== undefined && targets === undefined) {
    throw usageError("-o writes the field at --targets, and none are given; --pattern writes the far field");
  }
  if (targets !== undefined && output === undefined)
    throw usageError("--targets needs -o, for the field at them");
  if (flags.polarization !== undefined && flags.boundary !== "conductor") {
    throw usageError("--polarization is only for --boundary conductor");
  }
  if (surface !== undefined && !isVtkPath(surface)) {
    throw invalidArgument("--surface", surface, "a name that ends in .vtk");
  }
  const inputs = [path, targets];
  checkOutputs({ "--output": output, "--pattern": pattern, "--plot": plot, "--surface": surface }, inputs);
  for (const table of [output, pattern]) if (table !== undefined) checkWritable(table);
  if (plot !== undefined) checkPlotPath(plot, inputs);
}

async function loadObstacle(path: string, flags: ScatterFlags): Promise<Obstacle> {
  if (!isMeshPath(path)) return (await import("./curve-obstacle.js")).loadCurveObstacle(path, flags);
  return (await import("./mesh-obstacle.js")).loadMeshObstacle(path, flags);
}

async function readTargets(path: string, dim: number): Promise<Float64Array> {
  const file = await openParticles(path, { dim, need: "positions" });
  try {
    for (const note of file.notes) warn(note);
    return file.points.read(0, file.count).slice();
  } finally {
    file.close();
  }
}

/** A solve is some tens of sums, so threads pay far sooner than for one. */
function workloadOf({ work }: Obstacle): Workload {
  return { family: "boundary", paying: work / 10_000, most: work / 400 };
}

/** Solving and evaluating are one job, so that `resume` can take up either. */
function solve(
  engine: Engine,
  obstacle: Obstacle,
  targets: Float64Array | undefined,
  flags: ScatterFlags,
): Promise<Found> {
  const { wavenumber, direction, eps, maxIterations } = flags;
  return withProgress("Setting up", flags, (show?: ShowProgress) => {
    let isSettingUp = true;
    const solving = obstacle.solveJob({
      wavenumber,
      direction,
      eps,
      maxIterations,
      onIteration({ iteration, residual, tolerance }) {
        isSettingUp = false;
        const fraction = Math.min(Math.max(Math.log(residual) / Math.log(tolerance), 0), 1);
        show?.({ stage: `Iteration ${iteration}, residual ${residual.toExponential(1)}`, fraction });
      },
    });
    const job: Job<Found> = {
      name: "scatter",
      *steps() {
        const solved = yield* solving.steps();
        if (targets === undefined) return solved;
        show?.({ stage: "Evaluating", fraction: 1 });
        return { ...solved, field: yield* solved.scattering.evaluateJob(targets).steps() };
      },
    };
    return engine.run(job, (progress) => isSettingUp && show?.(progress));
  });
}

function chartOf(path: string, cuts: readonly Cut[], { boundary, wavenumber }: ScatterFlags): Chart {
  const isPlanar = cuts.length === 1;
  const planes = boundary === "conductor" && !isPlanar ? ["E-plane, 90°", "H-plane, 90°"] : ["90°", "90°"];
  return polarChart({
    title: `${basename(path)}: ${boundary} boundary, k = ${wavenumber}`,
    subtitle: `${isPlanar ? "Echo width 2π|F|²" : "Cross section 4π|F|²"} in dB. The wave goes toward 0°.`,
    curves: cuts.map(({ side, crossSections }, cut) => ({
      name: `${planes[cut]} at ${describeVector(side)}`,
      powers: crossSections,
    })),
  });
}

export async function runScatter(
  path: string,
  flags: ScatterFlags,
  interruption: Interruption,
): Promise<void> {
  checkFlags(path, flags);
  const advice = slowPathAdvice();
  if (advice !== undefined) warn(advice);

  const clock = new Stopwatch(["read", "compute", "write"]);
  clock.enter("read");
  const obstacle = await loadObstacle(path, flags);
  const { dim } = obstacle;
  const frame = frameOf(dim, flags);
  const targets = flags.targets === undefined ? undefined : await readTargets(flags.targets, dim);
  clock.enter();

  const engine = await startEngine(workloadOf(obstacle), flags, interruption);
  const tables: Output[] = [];
  function stage(file: string, columns: string[], values: Float64Array, complex: boolean): void {
    const table = new Output(file, { columns, rows: values.length / columns.length, complex }, interruption);
    tables.push(table);
    table.write(values);
  }
  try {
    clock.enter("compute");
    const found = await solve(engine, obstacle, targets, flags);
    const { scattering, field } = found;
    const totals = { crossSection: scattering.crossSection(), backscatter: backscatterOf(scattering, frame) };
    const angles = flags.angles ?? defaultAngles(flags.wavenumber * obstacle.radius);
    const cuts = (flags.pattern ?? flags.plot) === undefined ? [] : cutsOf(scattering, frame, angles);

    clock.enter("write");
    if (flags.output !== undefined && field)
      stage(flags.output, complexColumns("field", flags, dim), field, true);
    if (flags.pattern !== undefined) {
      const { columns, values } = patternTable(cuts, flags);
      stage(flags.pattern, columns, values, false);
    }
    for (const table of tables) await table.commit();
    if (flags.surface !== undefined) writeVtk(flags.surface, found.surfaceData());
    if (flags.plot !== undefined) await writePlot(flags.plot, chartOf(path, cuts, flags));
    clock.enter();

    const count = (targets?.length ?? 0) / dim;
    reportScatter(
      { obstacle, frame, scattering, ...totals, targets: count, engine, phases: clock.seconds },
      flags,
    );
  } finally {
    for (const table of tables) table.abort();
    await engine.close();
  }
}
