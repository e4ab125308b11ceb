export { CELL_BITS } from "./cells.js";
export { placeInStrips, TILE_ROWS, type Chain, type Reals } from "./chain.js";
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
export { GHOST_TERMS, MAX_TAPS } from "./filter-bank.js";
export { MAX_WINDOW } from "./fourier/gridding.js";
export { MAX_RADIX } from "./fourier/lines.js";
export type { Harmonics } from "./harmonics.js";
export { MAX_VECTORS } from "./pair-sums.js";
export { cylindricalWaves, type CylindricalSeries, type CylindricalWaves } from "./plane/cylindrical.js";
export type { HankelSeries } from "./plane/hankel.js";
export type { Series } from "./plane/series.js";
export { RADIAL_FORMS, type BesselSeries, type RadialKernel } from "./radial/pairs.js";
export { elementarySeries } from "./radial/series.js";
export { chebyshevPolynomials, rsqrtPolynomial } from "./rsqrt.js";
export { phaseSeries } from "./spherical/pairs.js";
export { AZIMUTH_MULTIPLE, unfoldQuadrants } from "./spherical/rings.js";
export { SWAP_PADDING } from "./spherical/shifts.js";
export { outgoingFactors, regularFactors, type SphericalWaves } from "./spherical/waves.js";
export { WAVE_CHUNK } from "./waves.js";
