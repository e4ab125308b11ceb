// Laplace's layers and Cauchy's integral at targets anywhere, up to the curves and on them.
import type { Numbers } from "@farfield/core";
import { checkOptions, invalidArgument, runInline, toValues, type Steps } from "@farfield/core/internal";
import { cauchy, laplace, sumJob } from "@farfield/fmm";
import { addScaled } from "@farfield/linalg/internal";
import { nodesOf, samplePanels, type Samples } from "../curves/panel.js";
import { derivativeAlong } from "../nodes/derivative.js";
import { valuesAt, type CurveData, type CurveNodes, type Discretization } from "../nodes/discretization.js";
import { checkNodes } from "../nodes/discretize.js";
import { checkTargets, evaluateField, fieldJob, type Field, type Nearest } from "../nodes/field.js";
import { doubleKernel, singleKernel } from "../nodes/laplace-kernels.js";
import { planeSum, unitDipoles, type SumSettings } from "../nodes/sums.js";
import { columnOf, complexProduct, conjugate, scaleRows, sideBySide } from "../rows.js";
import type { Densities } from "./layers.js";

/** Where a field is wanted. On one side it takes that side's limit on the curves, and is NaN beyond them. */
export type Side = "interior" | "exterior" | "both";

/** The exact integral of Cauchy's kernel that goes with a computed one: 1 inside, 0 outside, NaN out of bounds. */
function windingFor(computed: number, { touches }: Nearest, side: Side): number {
  const found = computed > 0.5 ? 1 : 0;
  if (side === "both") return touches ? 0.5 : found;
  const wanted = side === "interior" ? 1 : 0;
  return touches || found === wanted ? wanted : NaN;
}

interface FieldSettings extends SumSettings {
  readonly side: Side;
}

/** q and μ side by side, at the nodes of the panels. */
function onPanels(nodes: Discretization, { single, double }: Densities): Float64Array {
  const none = new Float64Array(nodes.weights.length);
  return nodes.toPanels(sideBySide([single ?? none, double ?? none]), 2);
}

/** S q + D μ. Its second sum is D 1. */
function potentialField(nodes: Discretization, densities: Densities, settings: FieldSettings): Field {
  return {
    density: onPanels(nodes, densities),
    widths: { density: 2, sums: 2, result: 1 },
    *sum(samples, density, targets) {
      const units = unitDipoles(samples);
      const charges = densities.single && scaleRows(columnOf(density, 2, 0), nodesOf(samples).weights);
      const results = yield* sumJob({
        ...planeSum(settings),
        kernel: laplace(),
        derivatives: 0,
        sources: samples.points,
        targets,
        charges: charges && [charges, new Float64Array(charges.length)],
        dipoles: [scaleRows(units, columnOf(density, 2, 1)), units],
      }).steps();
      return sideBySide(results.map(({ potential }) => potential));
    },
    add(sums, source, density) {
      const dipole = doubleKernel(source) * source.dt;
      sums[0] += dipole * density[1] + (densities.single ? singleKernel(source) * source.dt * density[0] : 0);
      sums[1] += dipole;
    },
    finish(result, [potential, ofOne], nearest) {
      result[0] = potential - nearest.density[1] * (ofOne + windingFor(-ofOne, nearest, settings.side));
    },
  };
}

/**
 * (1 / 2πi) ∮ h dz / (z − x), and the same of 1. The density is h γ′ / i, which stays smooth at the tip of a cusp,
 * where h need not.
 */
function cauchyField(density: Float64Array, settings: FieldSettings): Field {
  return {
    density,
    widths: { density: 2, sums: 4, result: 2 },
    *sum(samples, values, targets) {
      const charges = [scaleRows(values, samples.steps), unitDipoles(samples)];
      const options = { ...planeSum(settings), kernel: cauchy(), derivatives: 0 } as const;
      const results = yield* sumJob({ ...options, sources: samples.points, targets, charges }).steps();
      const potentials = results.map(({ potential }) => potential);
      return sideBySide(potentials, [2, 2]).map((part) => -part / (2 * Math.PI));
    },
    add(sums, { rx, ry, dx, dy, dt }, values) {
      const scale = -dt / (2 * Math.PI * (rx * rx + ry * ry));
      sums[0] += scale * (values[0] * rx + values[1] * ry);
      sums[1] += scale * (values[1] * rx - values[0] * ry);
      sums[2] += scale * (dy * rx - dx * ry);
      sums[3] -= scale * (dx * rx + dy * ry);
    },
    finish(result, sums, nearest) {
      const [[re, im], [dx, dy]] = [nearest.density, nearest.velocity];
      const [hRe, hIm] = [re * dy - im * dx, re * dx + im * dy].map((part) => part / (dx * dx + dy * dy));
      const [excessRe, excessIm] = [sums[2] - windingFor(sums[2], nearest, settings.side), sums[3]];
      result[0] = sums[0] - (hRe * excessRe - hIm * excessIm);
      result[1] = sums[1] - (hRe * excessIm + hIm * excessRe);
    },
  };
}

const perParameter = (samples: Samples): Samples => ({ ...samples, steps: samples.steps.map(() => 1) });

/** u_x − i u_y of S q + D μ. By parts, D gives the Cauchy integral of dμ/dz, which is less singular than ∇D. */
function* conjugateGradient(
  nodes: Discretization,
  densities: Densities,
  settings: FieldSettings,
  targets: Float64Array,
): Steps<Float64Array> {
  const both = onPanels(nodes, densities);
  const speeds = nodesOf(perParameter(samplePanels(nodes.panels))).weights;
  const { slopes, jumps } = derivativeAlong(nodes, columnOf(both, 2, 1));
  const field = cauchyField(sideBySide([scaleRows(columnOf(both, 2, 0), speeds), slopes]), settings);
  const values = yield* evaluateField(nodes, field, targets);
  if (jumps.length === 0) return values;
  // A step in a double layer is a point vortex.
  const sources = jumps.flatMap(({ place }) => place);
  const charges = jumps.flatMap(({ rise }) => [0, -rise / (2 * Math.PI)]);
  const options = { ...planeSum(settings), kernel: cauchy(), derivatives: 0 } as const;
  addScaled(values, 1, (yield* sumJob({ ...options, sources, charges, targets }).steps()).potential);
  return values;
}

/** A real function in the plane. Targets are x0 y0 x1 y1 … */
export interface PlaneField {
  evaluate(targets: Numbers): Float64Array;
  /** u_x and u_y, row by row. */
  gradient(targets: Numbers): Float64Array;
}

/** A part of a field that is known apart from the layers: its values or gradients at some of the targets. */
export type Background = (targets: Float64Array, derivatives: 0 | 1) => Float64Array;

/** The layers, plus a constant and a background. */
export function layersField(
  nodes: Discretization,
  densities: Densities,
  { side, constant = 0, background }: { side: Side; constant?: number; background?: Background },
): PlaneField {
  const settings = { eps: nodes.eps, side };
  function* stepsFor(targets: Float64Array, derivatives: 0 | 1): Steps<Float64Array> {
    const total =
      derivatives === 0
        ? (yield* evaluateField(nodes, potentialField(nodes, densities, settings), targets)).map(
            (u) => u + constant,
          )
        : conjugate(yield* conjugateGradient(nodes, densities, settings, targets));
    if (background) addScaled(total, 1, background(targets, derivatives));
    return total;
  }
  const at = (derivatives: 0 | 1) => (targets: Numbers) =>
    runInline({ name: "evaluateOnPlane", steps: () => stepsFor(checkTargets(targets), derivatives) });
  return { evaluate: at(0), gradient: at(1) };
}

export interface LayerDensities {
  readonly single?: CurveData;
  readonly double?: CurveData;
}

/** S single + D double at any targets. On a curve it is the mean of the limits from the two sides. */
export function layerPotential(nodes: CurveNodes, densities: LayerDensities): PlaneField {
  const rule = checkNodes(nodes);
  checkOptions("densities", densities, ["single", "double"]);
  const [single, double] = (["single", "double"] as const).map((name) =>
    densities[name] === undefined ? undefined : valuesAt(rule, name, densities[name]),
  );
  if (!single && !double) throw invalidArgument("densities", densities, "one with single, double or both");
  return layersField(rule, { single, double }, { side: "both" });
}

function complexValuesAt(
  { points }: CurveNodes,
  data: ((x: number, y: number) => Numbers) | Numbers,
): Float64Array {
  const xs = columnOf(points, 2, 0);
  const given =
    typeof data === "function" ? [...xs].flatMap((x, i) => Array.from(data(x, points[2 * i + 1]))) : data;
  return toValues("density", given, points.length, "a real and an imaginary part for each node");
}

/**
 * f(x) = (1 / 2πi) ∮ h(z) dz / (z − x), counterclockwise around the enclosed region (Greengard 1987, eq. 5.3). The
 * density h gives [re, im], or is its values at the nodes. On a curve f is the principal value.
 */
export function cauchyIntegral(
  nodes: CurveNodes,
  density: ((x: number, y: number) => Numbers) | Numbers,
): Pick<PlaneField, "evaluate"> {
  const rule = checkNodes(nodes);
  const values = rule.toPanels(complexValuesAt(rule, density), 2);
  const turned = complexProduct(values, unitDipoles(perParameter(samplePanels(rule.panels))));
  const field = cauchyField(turned, { eps: rule.eps, side: "both" });
  return { evaluate: (targets) => runInline(fieldJob(rule, field, checkTargets(targets))) };
}
