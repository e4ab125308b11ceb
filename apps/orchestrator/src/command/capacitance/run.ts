import { capacitanceJob, refineMesh, type Capacitance, type Surface } from "@farfield/boundary";
import { checkCapacitanceEps } from "@farfield/boundary/internal";
import type { Job } from "@farfield/core";
import { writePlot } from "../../plot/render.js";
import { startEngine } from "../engine/engine.js";
import type { Interruption } from "../shared/interruption.js";
import { loadMesh } from "../shared/mesh-file.js";
import { checkOutputs, writeOutputs } from "../shared/outputs.js";
import { convergedFraction, withProgress, type ShowProgress } from "../shared/progress.js";
import { warnOfSlowPath } from "../shared/slow-path.js";
import { Stopwatch } from "../shared/stopwatch.js";
import { densityChart, encodeDensities } from "./densities.js";
import type { CapacitanceFlags } from "./program.js";
import { reportCapacitance } from "./summary.js";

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
            const share = convergedFraction(residual, tolerance);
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
  const { output, plot, trace, refine = 0 } = flags;
  checkCapacitanceEps(flags.eps);
  checkOutputs({ output, plot, trace }, [path]);
  warnOfSlowPath();

  const clock = new Stopwatch(["read", "compute", "write"]);
  clock.enter("read");
  const { surface, unrefined, repairs } = await loadMesh(path, flags);
  // The mesh before the last refinement adds a quarter to the work, and shows the error of the mesh.
  const meshes = refine > 0 ? [surface, refineMesh(unrefined, refine - 1)] : [surface];
  clock.enter();

  const count = surface.areas.length;
  const workload = { family: "boundary", paying: count / 4000, most: count / 250 } as const;
  const engine = await startEngine(workload, flags, interruption);
  try {
    clock.enter("compute");
    const [result, coarser] = await withProgress("Integrating", flags, (show) =>
      engine.run(solveJob(meshes, flags, show), (progress) => {
        // The near integrals come first, and make up the runner's whole count of the work.
        if (progress.task === "capacitance.near" && progress.fraction < 1) show?.(progress);
      }),
    );
    clock.enter("write");
    if (output !== undefined)
      await writeOutputs(interruption, (staging) => staging.write(output, encodeDensities(output, result)));
    if (plot !== undefined) await writePlot(plot, densityChart(result));
    clock.enter();
    reportCapacitance({ result, coarser, repairs, engine, seconds: clock.seconds }, flags);
  } finally {
    await engine.close();
  }
}
