import { capacitanceJob, refineMesh, type Capacitance, type Surface } from "@farfield/boundary";
import { checkCapacitanceEps } from "@farfield/boundary/internal";
import type { Job } from "@farfield/core";
import { checkPlotPath, writePlot } from "../../plot/file.js";
import { startEngine, type EngineFlags } from "../engine/engine.js";
import type { Interruption } from "../shared/interruption.js";
import { loadMesh, type MeshFlags } from "../shared/mesh-file.js";
import { withProgress, type ShowProgress } from "../shared/progress.js";
import { warn } from "../shared/report.js";
import { slowPathAdvice } from "../shared/slow-path.js";
import { checkOutputs } from "../shared/outputs.js";
import { Stopwatch } from "../shared/stopwatch.js";
import { checkDensityPath, densityChart, writeDensities } from "./densities.js";
import { reportCapacitance } from "./summary.js";

export interface CapacitanceFlags extends EngineFlags, MeshFlags {
  readonly eps: number;
  readonly maxIterations?: number;
  readonly partitions?: number;
  readonly output?: string;
  readonly plot?: string;
}

/** The meshes are solved in one job, so that `resume` can take up either. */
function solveJob(
  meshes: readonly Surface[],
  { eps, maxIterations, partitions }: CapacitanceFlags,
  show?: ShowProgress,
): Job<Capacitance[]> {
  return {
    name: "capacitance",
    *steps() {
      const results: Capacitance[] = [];
      for (const mesh of meshes) {
        const job = capacitanceJob({
          mesh,
          eps,
          maxIterations,
          partitions,
          onIteration({ conductor, residual, tolerance }) {
            const share = Math.min(Math.max(Math.log(residual) / Math.log(tolerance), 0), 1);
            const stage = results.length === 0 ? "Iterating" : "Comparing with a coarser mesh";
            show?.({ stage, fraction: (conductor + share) / mesh.components.length });
          },
        });
        results.push(yield* job.steps());
      }
      return results;
    },
  };
}

export async function runCapacitance(
  path: string,
  flags: CapacitanceFlags,
  interruption: Interruption,
): Promise<void> {
  // Whatever can be refused is refused before a large file is read.
  const { output, plot, refine = 0 } = flags;
  checkCapacitanceEps(flags.eps);
  if (output !== undefined) checkDensityPath(output);
  if (plot !== undefined) checkPlotPath(plot, [path]);
  checkOutputs({ "--output": output, "--plot": plot }, [path]);
  const advice = slowPathAdvice();
  if (advice !== undefined) warn(advice);

  const clock = new Stopwatch(["read", "compute", "write"] as const);
  clock.enter("read");
  const { surface, unrefined, repairs } = await loadMesh(path, flags);
  // The mesh before the last refinement adds a quarter to the work, and shows the error of the mesh.
  const meshes = refine > 0 ? [surface, refineMesh(unrefined, refine - 1)] : [surface];
  clock.enter();

  const count = surface.areas.length;
  const engine = await startEngine(
    { family: "boundary", paying: count / 4000, most: count / 250 },
    flags,
    interruption,
  );
  try {
    clock.enter("compute");
    const [result, coarser] = await withProgress("Integrating", flags, (show) =>
      engine.run(solveJob(meshes, flags, show), (progress) => {
        // The near integrals come first, and make up the runner's whole count of the work.
        if (progress.task === "capacitance.near" && progress.fraction < 1) show?.(progress);
      }),
    );
    clock.enter("write");
    if (output !== undefined) await writeDensities(output, result, interruption);
    if (plot !== undefined) await writePlot(plot, densityChart(result));
    clock.enter();
    reportCapacitance({ result, coarser, repairs, engine, seconds: clock.seconds }, flags);
  } finally {
    await engine.close();
  }
}
