export { boundaryTasks } from "./tasks.js";
export { checkCapacitanceEps } from "./capacitance/capacitance.js";
export { toDirection } from "./scattering/scattering.js";
export { pointsPerWavelength, polarizationOf, radiusOf } from "./scattering/surface/problem.js";
export { surveyTable, type TableSurvey } from "./curves/survey.js";
