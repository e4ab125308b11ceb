// A sum in a periodic cell or between walls, one vector at a time: its net charge, and the medium around it.
import { FarfieldError } from "@farfield/core";
import type { Steps } from "@farfield/core/internal";
import { volumeOf } from "@farfield/expansions/internal";
import type { Evaluate, Evaluation, PrepareFree, Problem } from "../sum/problem.js";
import { planAnyCell } from "./any-cell.js";
import { addQuadratic, curvatureOf, momentsOf, reactionOf, type Moments } from "./background.js";
import { isCubicCell, planCubicCell } from "./cubic-cell.js";
import { repeats, type Domain } from "./domain.js";

/** A net charge under this much of √Σq² may be rounding, whatever `eps` is. */
const NEUTRAL = 1e-10;
/** The rounding of the near images' field, relative to the net charge's. */
const TIGHTEST = 1e-13;

/** The net charge that a background must cancel. Images in a Dirichlet wall leave none. */
function chargeToCancel({ eps }: Problem, { axes, dielectric }: Domain, { charge, norm }: Moments): number {
  const isGrounded = axes.some(({ low, high }) => low === "dirichlet" || high === "dirichlet");
  if (isGrounded || !axes.some(repeats)) return 0;
  if (Math.abs(charge) <= Math.max(eps, NEUTRAL) * norm) return 0;
  if (axes.every(repeats) && dielectric === Infinity) return charge;
  const cell = dielectric === Infinity ? "a cell that is open along some axis" : "a cell in a dielectric";
  const message = `the charges add up to ${Number(charge.toPrecision(7))}; expected 0 in ${cell}, where a net charge has no finite energy`;
  throw new FarfieldError("INVALID_ARGUMENT", message);
}

/** The background cancels all but about √Σq² of the field of a net charge, so the sum must be that much more accurate. */
function toleranceFor({ eps, method }: Problem, netCharge: number, { norm }: Moments): number {
  const cancellation = netCharge === 0 ? 1 : Math.abs(netCharge) / norm;
  if (eps / cancellation < TIGHTEST && method !== "direct") {
    const least = (TIGHTEST * cancellation).toExponential(1);
    const message = `eps is ${eps}, which rounding spoils when a background cancels so large a net charge; expected over ${least}`;
    throw new FarfieldError("UNREACHABLE_TOLERANCE", message);
  }
  return Math.max(eps / 10 ** Math.ceil(Math.log10(Math.max(cancellation / 2, 1))), TIGHTEST);
}

function withReaction(
  problem: Problem,
  domain: Domain,
  moments: Moments,
  write: Evaluation["write"],
): typeof write {
  if (domain.dielectric === Infinity) return write;
  const { kernel, fieldWidth, sources, targets = sources } = problem;
  const volume = volumeOf(domain.axes.map(({ edge }) => edge));
  const reaction = reactionOf(moments, curvatureOf(kernel) / volume, domain.dielectric);
  return (first, values) => {
    addQuadratic(reaction, { positions: targets.read(first, first + values.length / fieldWidth), values });
    write(first, values);
  };
}

/**
 * The charges decide the tolerance, so a plan for each tolerance is made when it is first needed. For a plan that the
 * caller keeps, `isLasting` makes that of neutral charges at once.
 */
export function* planBounded(
  problem: Problem,
  domain: Domain,
  prepareFree: PrepareFree,
  isLasting: boolean,
): Steps<Evaluate> {
  const planCell = isCubicCell(problem, domain) ? planCubicCell : planAnyCell;
  const plans = new Map<number, Evaluate>();
  function* planFor(eps: number): Steps<Evaluate> {
    const plan = plans.get(eps) ?? (yield* planCell({ ...problem, eps }, domain, prepareFree));
    plans.set(eps, plan);
    return plan;
  }
  if (isLasting) yield* planFor(problem.eps);

  return function* (evaluation) {
    // Of the sources where the caller has them, so that a molecule that straddles a face keeps its dipole.
    const moments = momentsOf(problem.dim, problem.sources, evaluation);
    const netCharge = chargeToCancel(problem, domain, moments);
    const evaluate = yield* planFor(toleranceFor(problem, netCharge, moments));
    const write = withReaction(problem, domain, moments, evaluation.write);
    const settings = yield* evaluate({ ...evaluation, write });
    return netCharge === 0 ? settings : { ...settings, background: -netCharge };
  };
}
