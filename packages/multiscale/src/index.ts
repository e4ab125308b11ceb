export { twoPointProblem, type TwoPointOptions, type TwoPointProblem } from "./two-point/problem.js";
export type { HeatState, HeatStepper } from "./two-point/crank-nicolson.js";
export type { Eigenpair } from "./two-point/eigenpair.js";
export type { TwoPointSolution } from "./two-point/iterative.js";
export type { PeriodicOptions } from "./periodic/problem.js";
export { solvePeriodic, type PeriodicSolution } from "./periodic/solve.js";

export { cotangentNufft } from "./splines/cotangent.js";
export type { SplinePlanOptions } from "./splines/options.js";
export { planSplineSum, splineSum, type SplinePlan, type SplineSumOptions } from "./splines/spline-sum.js";

export type { CoarseSolution } from "./reduction/cells.js";
export { layeredMedium, type BlochWave, type LayeredMedium } from "./reduction/layered/dispersion.js";
export type { Layer } from "./reduction/layered/period.js";
export type { CellCoefficients } from "./reduction/linear/coefficients.js";
export {
  reduceLinearOde,
  type LinearOdeOptions,
  type ReducedLinearOde,
} from "./reduction/linear/linear-ode.js";
export { reduceEquation, type ReducedEquation } from "./reduction/matrices/equation.js";
export {
  schurReduce,
  type AffineFunctional,
  type SchurOptions,
  type SchurReduction,
} from "./reduction/matrices/schur.js";
export type { OdeSystemOptions, ScalarOdeOptions } from "./reduction/nonlinear/problem.js";
export {
  reduceOde,
  type CellEquation,
  type PeriodicOrbit,
  type ReducedOde,
} from "./reduction/nonlinear/reduce-ode.js";

export type { Diagonal, LinearPart } from "./exponential/algebras.js";
export type { NonlinearTerm } from "./exponential/march.js";
export { phiFunctions } from "./exponential/phi.js";
export { stabilityRegion, type StabilityRegion } from "./exponential/stability.js";
export { evolve, exponentialStepper } from "./exponential/stepper.js";
export type { Evolution, EvolveOptions, ExponentialStepper, StepperOptions } from "./exponential/stepper.js";
