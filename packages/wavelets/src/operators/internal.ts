export { levelStart } from "./periodic-basis.js";
export * from "./sparse.js";
export { standardForm } from "./standard-form.js";
export { applyStencil, coarsenStencil } from "./stencil.js";
