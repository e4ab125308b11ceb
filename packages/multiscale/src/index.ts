export type { CellCoefficients } from "./reduction/linear/coefficients.js";
export { layeredMedium, type BlochWave, type LayeredMedium } from "./reduction/layered/dispersion.js";
export { reduceEquation, type EquationOptions, type ReducedEquation } from "./reduction/matrices/equation.js";
export { reduceLinearOde } from "./reduction/linear/linear-ode.js";
export type { CoarseSolution } from "./reduction/cells.js";
export type { LinearOdeOptions, ReducedLinearOde } from "./reduction/linear/linear-ode.js";
export type { Layer, LayersOptions, ProfileOptions } from "./reduction/layered/period.js";
export {
  schurReduce,
  type AffineFunctional,
  type SchurOptions,
  type SchurReduction,
} from "./reduction/matrices/schur.js";
export type { OdeSystemOptions, ScalarOdeOptions } from "./reduction/nonlinear/problem.js";
export { reduceOde, type PeriodicOrbit, type ReducedOde } from "./reduction/nonlinear/reduce-ode.js";
export type { Diagonal, LinearPart } from "./exponential/algebras.js";
export type { NonlinearTerm } from "./exponential/march.js";
export { phiFunctions, type PhiOptions } from "./exponential/phi.js";
export { stabilityRegion, type StabilityOptions, type StabilityRegion } from "./exponential/stability.js";
export { evolve, exponentialStepper } from "./exponential/stepper.js";
export type { Evolution, EvolveOptions, ExponentialStepper, StepperOptions } from "./exponential/stepper.js";
export type { PeriodicOptions, PositionFunction } from "./periodic/problem.js";
export { solvePeriodic, type PeriodicSolution } from "./periodic/solve.js";
export { cotangentNufft, type CotangentNufftOptions } from "./splines/cotangent.js";
export type { SplinePlanOptions } from "./splines/options.js";
export { planSplineSum, splineSum, type SplinePlan, type SplineSumOptions } from "./splines/spline-sum.js";
export type { HeatOptions, HeatState, HeatStepper } from "./two-point/crank-nicolson.js";
export type { Eigenpair } from "./two-point/eigenpair.js";
export type { TwoPointSolution } from "./two-point/iterative.js";
export { twoPointProblem, type TwoPointOptions, type TwoPointProblem } from "./two-point/problem.js";
export type { Profile } from "./two-point/scheme.js";
