import { boundary } from "./boundary/laplace.js";
import { medium } from "./boundary/medium.js";
import { largeScattering, scattering } from "./boundary/scattering.js";
import { cluster, spread } from "./cluster/cluster.js";
import { predictor } from "./cluster/predictor.js";
import type { Benchmark } from "./harness/benchmark.js";
import { ellipticBenchmarks } from "./multiscale/elliptic.js";
import { reduction } from "./multiscale/reduction.js";
import { splineSums } from "./multiscale/spline-sums.js";
import { bessel } from "./numerics/bessel.js";
import { fourier } from "./numerics/fourier.js";
import { decompositions, product } from "./numerics/product.js";
import { legendre } from "./numerics/quadrature.js";
import { hifBenchmarks } from "./solvers/hif.js";
import { kernelMatrices } from "./solvers/kernel-matrices.js";
import { sparseThreads } from "./solvers/sparse-threads.js";
import { sparse } from "./solvers/sparse.js";
import { cases, cold, headline, screened, tradeoff } from "./sums/against-peers.js";
import { files, startup } from "./sums/command.js";
import { phases, simd, threads, vectors } from "./sums/engine.js";
import { gaussTransform, treecodes } from "./sums/gauss.js";
import { crossing, huge, memory, outlier, sizes, tenfold } from "./sums/growth.js";
import { helmholtzAccuracy } from "./sums/helmholtz-accuracy.js";
import { helmholtzBenchmarks } from "./sums/helmholtz.js";
import { line } from "./sums/line.js";
import { periodic } from "./sums/periodic.js";
import { plane } from "./sums/plane.js";
import { fredholm } from "./wavelets/fredholm.js";
import { waveletOperators } from "./wavelets/operators.js";
import { oscillatory } from "./wavelets/oscillatory.js";
import { wavelets } from "./wavelets/transforms.js";

const bySubject = {
  coulomb: [headline, cases, cold, tradeoff, sizes, crossing, tenfold, outlier, memory, huge],
  machine: [threads, vectors, simd, phases, startup, files],
  otherSums: [
    plane,
    line,
    periodic,
    screened,
    gaussTransform,
    treecodes,
    ...helmholtzBenchmarks,
    helmholtzAccuracy,
  ],
  cluster: [cluster, spread, predictor],
  solvers: [sparse, sparseThreads, ...hifBenchmarks, kernelMatrices],
  numerics: [product, decompositions, fourier, legendre, bessel],
  boundary: [boundary, scattering, largeScattering, medium],
  wavelets: [wavelets, waveletOperators, fredholm, oscillatory],
  multiscale: [...ellipticBenchmarks, splineSums, reduction],
};

export const benchmarks: readonly Benchmark[] = Object.values(bySubject).flat();
