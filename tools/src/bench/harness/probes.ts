/**
 * The measurements that run inside a child process, by name. Requests and results are JSON. A child loads only the
 * probe that it runs, so that the others add nothing to its peak memory.
 */

/** Loads one export of a module, when it is called. */
function late<Module, Name extends keyof Module>(
  load: () => Promise<Module>,
  name: Name,
): () => Promise<Module[Name]> {
  return async () => (await load())[name];
}

const sums = (): Promise<typeof import("../sums/probes.js")> => import("../sums/probes.js");

export const probes = {
  firstSum: late(sums, "firstSum"),
  neutralSum: late(sums, "neutralSum"),
  twoSums: late(sums, "twoSums"),
  bothMethods: late(sums, "bothMethods"),
  onThreads: late(sums, "onThreads"),
  taskTimes: late(sums, "taskTimes"),
  functionTimes: late(sums, "functionTimes"),
  operatorWork: late(sums, "operatorWork"),
  manyVectors: late(sums, "manyVectors"),
  firstFactorization: late(() => import("../solvers/sparse-probe.js"), "firstFactorization"),
  hif: late(() => import("../solvers/hif-probes.js"), "runHif"),
  id: late(() => import("../solvers/hif-probes.js"), "timeId"),
  productTime: late(() => import("../numerics/dense-probes.js"), "timeProduct"),
  decompositionTimes: late(() => import("../numerics/dense-probes.js"), "timeDecompositions"),
  boundaryRun: late(() => import("../boundary/laplace-probe.js"), "runBoundary"),
  sphereScattering: late(() => import("../boundary/scattering-probe.js"), "runSphere"),
  fredholmRun: late(() => import("../wavelets/fredholm-probe.js"), "runFredholm"),
  localizedSource: late(() => import("../multiscale/localized-probe.js"), "runLocalized"),
};

export type Probes = { [Name in keyof typeof probes]: Awaited<ReturnType<(typeof probes)[Name]>> };
