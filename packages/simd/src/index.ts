export { CELL_BITS } from "./cells.js";
export { placeInStrips, TILE_ROWS, type Chain, type Reals } from "./chain.js";
export { conjugates, placeOf, transposes, widthOf, type Dense, type Form } from "./dense/matrix.js";
export {
  activeInstructionSet,
  addonProblem,
  availableInstructionSets,
  loops,
  useInstructionSet,
  type InstructionSet,
} from "./dispatch.js";
export type { Harmonics } from "./harmonics.js";
export { MAX_VECTORS } from "./pair-sums.js";
export { rsqrtPolynomial } from "./rsqrt.js";
export { WAVE_CHUNK } from "./waves.js";
