export { boundaryTasks } from "./tasks.js";
export { checkCapacitanceEps } from "./capacitance/capacitance.js";
