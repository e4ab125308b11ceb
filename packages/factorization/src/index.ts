export type { OrderingMethod } from "./ordering/order.js";
export { gridExample, type GridExample, type GridExampleOptions } from "./grids/examples.js";
export { gridOperator, type Coefficient, type GridOptions, type GridProblem } from "./grids/operator.js";
