import { FarfieldError, type Job } from "@farfield/core";
import { checkEps, checkOptions, runInline, type Steps } from "@farfield/core/internal";
import { checkLimits, gmresInJob, type IterationLimits, type IterationProgress } from "../iterate.js";
import type { MeshInput } from "../mesh/mesh.js";
import { toSurface } from "../mesh/repair.js";
import type { Surface } from "../mesh/surface.js";
import { checkPartitions } from "../sum-options.js";
import { potentialOperator } from "./operator.js";

/** Each conductor is solved for in turn, and a report names the one that is at potential 1. */
export interface CapacitanceOptions extends IterationLimits<
  IterationProgress & { readonly conductor: number }
> {
  /** Each connected part is a conductor, closed or an open sheet. It is repaired first. */
  readonly mesh: MeshInput;
  /** The relative error allowed in the integrals, sums and iterations on this mesh, down to 1e-10. Default: 1e-6. */
  readonly eps?: number;
  /** The most parts that the sums are cut into. */
  readonly partitions?: number;
}

/** In Gaussian units: a charge q has the potential q/r, and a sphere's capacitance is its radius. */
export interface Capacitance {
  /** Entry [i][j] is the charge on conductor i when j is at potential 1 and all others are at 0. */
  readonly capacitance: number[][];
  /** For each conductor j in that state, the charge density on every triangle of `mesh`. On a sheet it is that of both sides. */
  readonly densities: Float64Array[];
  /** The repaired mesh, whose components are the conductors. */
  readonly mesh: Surface;
  /** The most that any conductor took. */
  readonly iterations: number;
}

type Settings = Omit<CapacitanceOptions, "mesh"> & { readonly eps: number; readonly maxIterations: number };

const FINEST_EPS = 1e-10;
/** The densities are held in memory. */
const MOST_DENSITIES = 2 ** 28;
/** Up to this, an amplification of errors is within the margins of the rules. */
const HARMLESS_AMPLIFICATION = 3;

interface Solved extends Capacitance {
  /**
   * The energy that near charges would have if all had one sign, over the true energy. It is large across a
   * narrow gap, where their potentials cancel, and there it multiplies the errors of the matrix.
   */
  readonly amplification: number;
}

function* solveAll(mesh: Surface, settings: Settings, matrixEps: number): Steps<Solved> {
  const { components, componentOf, areas } = mesh;
  const { eps: tolerance, maxIterations, partitions, onIteration } = settings;
  const operator = yield* potentialOperator(mesh, matrixEps, partitions);
  const capacitance = components.map(() => components.map(() => 0));
  const densities: Float64Array[] = [];
  let [iterations, amplification] = [0, 0];
  for (let conductor = 0; conductor < components.length; conductor++) {
    const potentials = Float64Array.from(componentOf, (c) => Number(c === conductor));
    const solution = yield* gmresInJob(potentials, operator, {
      tolerance,
      maxIterations,
      complex: false,
      longestCycle: 100,
      onIteration: (report) => onIteration?.({ ...report, conductor }),
    });
    const charges = solution.x;
    charges.forEach((charge, t) => (capacitance[componentOf[t]][conductor] += charge));
    densities.push(charges.map((charge, t) => charge / areas[t]));
    const energy = Math.abs(capacitance[conductor][conductor]);
    amplification = Math.max(amplification, operator.unsignedEnergy(charges) / energy);
    iterations = Math.max(iterations, solution.iterations);
  }
  return { capacitance, densities, mesh, iterations, amplification };
}

export function checkCapacitanceEps(eps: unknown): number {
  return checkEps(eps, FINEST_EPS);
}

function checkSettings(options: CapacitanceOptions): Settings {
  checkOptions("options", options, ["mesh", "eps", "maxIterations", "partitions", "onIteration"]);
  const { eps = 1e-6, partitions } = options;
  return {
    ...checkLimits(options, 500),
    eps: checkCapacitanceEps(eps),
    partitions: checkPartitions(partitions),
  };
}

/** `capacitance` as a job, for `threads()` or `cluster()`. */
export function capacitanceJob(options: CapacitanceOptions): Job<Capacitance> {
  const settings = checkSettings(options);
  const mesh = toSurface(options.mesh);
  const [conductors, triangles] = [mesh.components.length, mesh.areas.length];
  if (conductors * triangles > MOST_DENSITIES) {
    const found = `the mesh has ${conductors} separate conductors and ${triangles} triangles`;
    throw new FarfieldError("TOO_LARGE", `${found}; expected a product of at most ${MOST_DENSITIES}`);
  }
  return {
    name: "capacitance",
    *steps() {
      let solved = yield* solveAll(mesh, settings, settings.eps);
      if (solved.amplification > HARMLESS_AMPLIFICATION) {
        solved = yield* solveAll(mesh, settings, settings.eps / solved.amplification);
      }
      const { capacitance, densities, iterations } = solved;
      return { capacitance, densities, mesh, iterations };
    },
  };
}

/**
 * The capacitance matrix of a mesh's conductors in free space. It solves ∫ σ(y)/|x − y| dy = V for a density that is
 * constant on each triangle, by Galerkin's method, so a diagonal entry is a lower bound that rises under refinement.
 * Time and memory are about linear in the number of triangles.
 */
export function capacitance(options: CapacitanceOptions): Capacitance {
  return runInline(capacitanceJob(options));
}
