export { levelStart } from "./periodic-basis.js";
export * from "./sparse.js";
export { standardForm } from "./standard-form.js";
export { applyStencil, coarsenStencil } from "./stencil.js";
export { isNonStandard, type NonStandardForm } from "./non-standard-form.js";
export { addProduct, isCirculant, toSparse, type Block, type Scale, type Telescope } from "./block.js";
