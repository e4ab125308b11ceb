// Laplace's layers on their own curves, with G = −log(r) / 2π:
//
//   S q (x) = ∫ G(x, y) q(y) ds,   D μ (x) = ∫ ∂G/∂n_y μ(y) ds,
//
// and their derivatives S′ and D′ along the normal at x. On the curve these are principal values or finite parts.
// From outside D tends to D + ½ and S′ to S′ − ½, and from inside the other way round.
import { checkChoice, InlineSession, type Steps } from "@farfield/core/internal";
import { cauchy, laplace, planSumJob } from "@farfield/fmm";
import { addComplexCorrection, addCorrection, type Corrections } from "../nodes/corrections.js";
import { valuesAt, type CurveData, type CurveNodes, type Discretization } from "../nodes/discretization.js";
import { checkNodes } from "../nodes/discretize.js";
import { planeSum } from "../nodes/sums.js";
import { complexProduct, conjugate, scaleRows, sideBySide } from "../rows.js";

/** Densities at the nodes. */
export interface Densities {
  readonly single?: Float64Array;
  readonly double?: Float64Array;
}

export interface Layers {
  /** What S and D add to their plain sums. */
  readonly corrections: { readonly single: Corrections; readonly double: Corrections };
  /** What D adds on its diagonal. */
  readonly diagonal: Float64Array;
  /** S single + D double. */
  apply(densities: Densities): Steps<Float64Array>;
}

/**
 * The diagonal of D is what makes D 1 = −½ hold exactly. On a smooth curve that is −curvature × weight / 4π. It also
 * cancels the rounding of close nodes, which would otherwise grow as 1e-16 over their distance.
 */
export function* planLayers(
  nodes: Discretization,
  { partitions, singleOn }: { partitions?: number; singleOn?: (curve: number) => boolean } = {},
): Steps<Layers> {
  const { points, normals, weights, eps } = nodes;
  const options = {
    ...planeSum({ eps, partitions }),
    kernel: laplace(),
    sources: points,
    derivatives: 0,
  } as const;
  const plan = yield* planSumJob(options).steps();
  const corrections = { single: nodes.corrections("single", singleOn), double: nodes.corrections("double") };
  const unitDipoles = scaleRows(normals, weights);
  const diagonal = new Float64Array(weights.length);

  function* apply({ single, double }: Densities): Steps<Float64Array> {
    const strengths = {
      charges: single && scaleRows(single, weights),
      dipoles: double && scaleRows(unitDipoles, double),
    };
    const { potential } = yield* plan.apply(strengths).steps();
    if (single) addCorrection(potential, corrections.single, single);
    if (!double) return potential;
    addCorrection(potential, corrections.double, double);
    for (let i = 0; i < potential.length; i++) potential[i] += diagonal[i] * double[i];
    return potential;
  }
  const rowSums = yield* apply({ double: new Float64Array(weights.length).fill(1) });
  diagonal.set(rowSums.map((total) => -0.5 - total));
  return { corrections, diagonal, apply };
}

/** h such that the gradient of S q + D μ, as u_x − i u_y, is its Cauchy integral: h = (q + i dμ/ds) conj(n). */
function gradientDensity(nodes: Discretization, { single, double }: Densities): Float64Array {
  const none = new Float64Array(nodes.weights.length);
  return complexProduct(
    sideBySide([single ?? none, double ? nodes.differentiate(double) : none]),
    conjugate(nodes.normals),
  );
}

/** S′ single + D′ double, from the principal value of Cauchy's integral. Its diagonal makes that of 1 be ½. */
function* planNormalDerivatives(nodes: Discretization): Steps<Pick<Layers, "apply">> {
  const { points, normals, weights } = nodes;
  const plan = yield* planSumJob({
    ...planeSum(nodes),
    kernel: cauchy(),
    sources: points,
    derivatives: 0,
  }).steps();
  const corrections = nodes.corrections("cauchy");
  const unitCharges = scaleRows(normals, weights).map((part) => -part / (2 * Math.PI));
  function* integrate(density: Float64Array): Steps<Float64Array> {
    const { potential } = yield* plan.apply({ charges: complexProduct(unitCharges, density) }).steps();
    addComplexCorrection(potential, corrections, density);
    return potential;
  }
  const ones = normals.map((_, at) => 1 - (at % 2));
  const diagonal = (yield* integrate(ones)).map((total, at) => ones[at] / 2 - total);
  return {
    *apply(densities) {
      const density = gradientDensity(nodes, densities);
      const own = complexProduct(diagonal, density);
      const slopes = (yield* integrate(density)).map((part, at) => part + own[at]);
      return weights.map((_, i) => normals[2 * i] * slopes[2 * i] - normals[2 * i + 1] * slopes[2 * i + 1]);
    },
  };
}

/** S, D, S′ and D′. */
export type LayerKind = "single" | "double" | "singleNormal" | "doubleNormal";

export interface LayerOperator {
  /** The layer at the nodes, without its jump. */
  apply(density: CurveData): Float64Array;
}

/** One of Laplace's layers on its own curves, in time linear in the nodes. */
export function layerOperator(nodes: CurveNodes, kind: LayerKind): LayerOperator {
  const rule = checkNodes(nodes);
  checkChoice("kind", kind, ["single", "double", "singleNormal", "doubleNormal"]);
  const layer = kind.startsWith("single") ? "single" : "double";
  const session = new InlineSession();
  const plan = session.run<Pick<Layers, "apply">>({
    name: "layerOperator",
    steps: () =>
      kind === layer ? planLayers(rule, { singleOn: () => kind === "single" }) : planNormalDerivatives(rule),
  });
  return {
    apply(density) {
      const values = valuesAt(rule, "density", density);
      return session.run({ name: "applyLayer", steps: () => plan.apply({ [layer]: values }) });
    },
  };
}
