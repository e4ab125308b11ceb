import type { Scattering } from "@farfield/boundary";
import type { Job } from "@farfield/core";
import { checkEps } from "@farfield/core/internal";
import { openParticles } from "@farfield/formats";
import { encodeVtk, isMeshPath } from "@farfield/formats/meshes";
import { writePlot } from "../../plot/render.js";
import { startEngine, type Engine, type Workload } from "../engine/engine.js";
import { usageError } from "../shared/errors.js";
import type { Interruption } from "../shared/interruption.js";
import { checkOutputs, writeOutputs } from "../shared/outputs.js";
import { convergedFraction, withProgress } from "../shared/progress.js";
import { warn } from "../shared/report.js";
import { warnOfSlowPath } from "../shared/slow-path.js";
import { Stopwatch } from "../shared/stopwatch.js";
import { backscatterOf, complexColumns, cutsOf, defaultAngles, frameOf, patternTable } from "./cuts.js";
import type { Obstacle } from "./obstacle.js";
import { patternChart } from "./picture.js";
import type { ScatterFlags } from "./program.js";
import { reportScatter } from "./summary.js";

interface Found {
  readonly scattering: Scattering;
  /** At the targets. */
  readonly field?: Float64Array;
}

/** Whatever can be refused is refused before a large file is read. */
function checkFlags(path: string, flags: ScatterFlags): void {
  const { targets, output, pattern, plot, surface, trace } = flags;
  checkEps(flags.eps, 1e-12);
  if (output !== undefined && targets === undefined) {
    throw usageError("-o writes the field at --targets, and none are given; --pattern writes the far field");
  }
  if (targets !== undefined && output === undefined)
    throw usageError("--targets needs -o, for the field at them");
  if (flags.polarization !== undefined && flags.boundary !== "conductor") {
    throw usageError("--polarization is only for --boundary conductor");
  }
  checkOutputs({ output, pattern, plot, surface, trace }, [path, targets]);
}

async function loadObstacle(path: string, flags: ScatterFlags): Promise<Obstacle> {
  if (!isMeshPath(path)) return (await import("./curve-obstacle.js")).loadCurveObstacle(path, flags);
  return (await import("./mesh-obstacle.js")).loadMeshObstacle(path, flags);
}

async function readTargets(path: string, dim: number): Promise<Float64Array> {
  const file = await openParticles(path, { dim, need: "positions" });
  try {
    file.notes.forEach(warn);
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
  return withProgress("Setting up", flags, (show) => {
    let isSettingUp = true;
    const solving = obstacle.solveJob({
      wavenumber,
      direction,
      eps,
      maxIterations,
      onIteration({ iteration, residual, tolerance }) {
        isSettingUp = false;
        const fraction = convergedFraction(residual, tolerance);
        show?.({ stage: `Iteration ${iteration}, residual ${residual.toExponential(1)}`, fraction });
      },
    });
    const job: Job<Found> = {
      name: "scatter",
      *steps() {
        const scattering = yield* solving.steps();
        if (targets === undefined) return { scattering };
        show?.({ stage: "Evaluating", fraction: 1 });
        return { scattering, field: yield* scattering.evaluateJob(targets).steps() };
      },
    };
    return engine.run(job, (progress) => isSettingUp && show?.(progress));
  });
}

export async function runScatter(
  path: string,
  flags: ScatterFlags,
  interruption: Interruption,
): Promise<void> {
  checkFlags(path, flags);
  warnOfSlowPath();

  const clock = new Stopwatch(["read", "compute", "write"]);
  clock.enter("read");
  const obstacle = await loadObstacle(path, flags);
  const { dim } = obstacle;
  const frame = frameOf(dim, flags);
  const targets = flags.targets === undefined ? undefined : await readTargets(flags.targets, dim);
  const count = (targets?.length ?? 0) / dim;
  clock.enter();

  const engine = await startEngine(workloadOf(obstacle), flags, interruption);
  try {
    clock.enter("compute");
    const { scattering, field } = await solve(engine, obstacle, targets, flags);
    const totals = { crossSection: scattering.crossSection(), backscatter: backscatterOf(scattering, frame) };
    const angles = flags.angles ?? defaultAngles(flags.wavenumber * obstacle.radius);
    const cuts = (flags.pattern ?? flags.plot) === undefined ? [] : cutsOf(scattering, frame, angles);

    clock.enter("write");
    await writeOutputs(interruption, async (staging) => {
      const { output, pattern, surface } = flags;
      if (output !== undefined && field) {
        const columns = complexColumns("field", flags, dim);
        staging.table(output, { columns, rows: count, complex: true }).write(field);
      }
      if (pattern !== undefined) {
        const { columns, values } = patternTable(cuts, flags);
        staging.table(pattern, { columns, rows: values.length / columns.length }).write(values);
      }
      if (surface !== undefined) await staging.write(surface, encodeVtk(obstacle.surfaceData(scattering)));
    });
    if (flags.plot !== undefined) await writePlot(flags.plot, patternChart(path, frame, cuts, flags));
    clock.enter();

    reportScatter(
      { obstacle, frame, scattering, ...totals, targets: count, engine, phases: clock.seconds },
      flags,
    );
  } finally {
    await engine.close();
  }
}
