export * from "./dense/matrix.js";
export type { IndexOptions } from "./dense/moves.js";
export type { ProductOptions } from "./dense/product.js";
export { BASE_ORDER, type TriangleOptions } from "./dense/triangular.js";
export {
  activeInstructionSet,
  addonProblem,
  adviseHugePages,
  availableInstructionSets,
  denseLoops,
  loops,
  useInstructionSet,
  type InstructionSet,
} from "./dispatch.js";
export { GHOST_TERMS, MAX_TAPS } from "./filters/bank.js";
export { MAX_WINDOW } from "./fourier/gridding.js";
export { MAX_RADIX } from "./fourier/lines.js";
export type { Harmonics } from "./laplace/harmonics.js";
export { WAVE_CHUNK } from "./laplace/waves.js";
export { MAX_VECTORS, type PairList, type Pairs } from "./pairs.js";
export { cylindricalWaves, type CylindricalSeries, type CylindricalWaves } from "./plane/cylindrical.js";
export type { HankelSeries } from "./plane/hankel.js";
export type { Series } from "./plane/series.js";
export { chebyshevPolynomials, elementarySeries, phaseSeries, rsqrtPolynomial } from "./polynomials.js";
export { RADIAL_FORMS, type BesselSeries, type RadialKernel } from "./radial/pairs.js";
export { AZIMUTH_MULTIPLE, unfoldQuadrants } from "./spherical/rings.js";
export { SWAP_PADDING } from "./spherical/shifts.js";
export { outgoingFactors, regularFactors, type SphericalWaves } from "./spherical/waves.js";
export { CELL_BITS } from "./tables/cells.js";
export { placeInStrips, TILE_ROWS, type Chain, type Reals } from "./tables/chain.js";
