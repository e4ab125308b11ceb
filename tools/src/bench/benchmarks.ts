import { cases, cold, headline, screened, tradeoff } from "./against-peers.js";
import type { Benchmark } from "./benchmark.js";
import { bessel } from "./bessel.js";
import { boundary } from "./boundary.js";
import { cluster, spread } from "./cluster.js";
import { predictor } from "./predictor.js";
import { files, startup } from "./command.js";
import { phases, simd, threads, vectors } from "./engine.js";
import { ellipticBenchmarks } from "./elliptic.js";
import { fourier } from "./fourier.js";
import { fredholm } from "./fredholm.js";
import { gaussTransform, treecodes } from "./gauss.js";
import { crossing, huge, memory, outlier, sizes, tenfold } from "./growth.js";
import { helmholtzAccuracy } from "./helmholtz-accuracy.js";
import { helmholtzBenchmarks } from "./helmholtz.js";
import { hifBenchmarks } from "./hif.js";
import { line } from "./line.js";
import { waveletOperators } from "./wavelet-operators.js";
import { decompositions, product } from "./product.js";
import { legendre } from "./quadrature.js";
import { medium } from "./medium.js";
import { oscillatory } from "./oscillatory.js";
import { kernelMatrices } from "./kernel-matrices.js";
import { reduction } from "./reduction.js";
import { largeScattering, scattering } from "./scattering.js";
import { splineSums } from "./spline-sums.js";
import { sparse } from "./sparse.js";
import { sparseThreads } from "./sparse-threads.js";
import { plane } from "./plane.js";
import { periodic } from "./periodic.js";
import { wavelets } from "./wavelets.js";

export const benchmarks: readonly Benchmark[] = [
  headline,
  cases,
  cold,
  tradeoff,
  sizes,
  crossing,
  tenfold,
  outlier,
  memory,
  huge,
  threads,
  vectors,
  simd,
  phases,
  gaussTransform,
  treecodes,
  periodic,
  plane,
  line,
  screened,
  ...helmholtzBenchmarks,
  helmholtzAccuracy,
  startup,
  files,
  cluster,
  spread,
  predictor,
  bessel,
  fourier,
  wavelets,
  product,
  decompositions,
  sparse,
  ...hifBenchmarks,
  sparseThreads,
  kernelMatrices,
  oscillatory,
  medium,
  waveletOperators,
  reduction,
  scattering,
  largeScattering,
  ...ellipticBenchmarks,
  splineSums,
  legendre,
  fredholm,
  boundary,
];
