import { FarfieldError, type Job, type Numbers } from "@farfield/core";
import { checkChoice, checkOptions, runInline } from "@farfield/core/internal";
import type { IterativeSolution } from "@farfield/linalg";
import { diagonalOf } from "../../curves/box-index.js";
import { checkCurves, type Curve } from "../../curves/curve.js";
import { ORDER } from "../../curves/legendre.js";
import { outlineOf, type Outline } from "../../curves/outline.js";
import { samplePanels } from "../../curves/panel.js";
import { Refiner } from "../../nodes/adaptivity.js";
import { cornerCheck, type StuckCorner } from "../../nodes/corners.js";
import type { CurveNodes, Discretization } from "../../nodes/discretization.js";
import { checkTargets, fieldJob } from "../../nodes/field.js";
import { solveOnCurves } from "../../nodes/iteration.js";
import { panelRule } from "../../nodes/panel-rule.js";
import { cutToLength } from "../../nodes/refinement.js";
import { checkPartitions } from "../../sum-options.js";
import { patternInPlane } from "../far-field.js";
import { checkScatterOptions, SCATTER_KEYS, type Scattering, type ScatterOptions } from "../scattering.js";
import { hardEquation, softEquation, type WaveSetting } from "./equations.js";
import { scatteredField, strengthsOf, type CurveBoundary } from "./fields.js";
import { LONGEST_PHASE } from "./kernels.js";

export interface CurveScatterOptions extends ScatterOptions {
  /** The obstacles. A curve inside another is hidden from the wave, and left out. */
  readonly curves: readonly Curve[];
  /** The total field vanishes on a "soft" boundary, and its normal derivative on a "hard" one. */
  readonly boundary: CurveBoundary;
  /** As for `sum`. */
  readonly partitions?: number;
}

export interface CurveScattering extends Scattering {
  /** They were refined until they resolved the field to `eps`. */
  readonly nodes: CurveNodes;
  /** At the nodes: the total field on a hard boundary, and its outward normal derivative on a soft one. */
  readonly surfaceValues: Float64Array;
}

const MOST_NODES = 2 ** 21;

function outermost(curves: readonly Curve[], eps: number): Outline {
  const outline = outlineOf(curves, eps);
  const exposed = checkCurves(curves).filter((_, i) => outline.loops[i].depth === 0);
  return exposed.length === curves.length ? outline : outlineOf(exposed, eps);
}

/** Panels on which the incident wave's last Legendre terms, about (phase / 2)^14 / 27!!, are under `eps`. */
function firstNodes(outline: Outline, { wavenumber, eps }: WaveSetting): Discretization {
  const phase = Math.min(LONGEST_PHASE, 1.7 * (2e14 * eps) ** (1 / 14));
  const panels = outline.loops.flatMap((loop) => loop.panels);
  const around = wavenumber * panels.reduce((total, { length }) => total + length, 0);
  if ((ORDER * around) / phase <= MOST_NODES)
    return panelRule(outline, cutToLength(panels, phase / wavenumber), eps);
  const found = `the curves are ${(around / (2 * Math.PI)).toPrecision(3)} wavelengths long`;
  const message = `${found}, which needs more than ${MOST_NODES} nodes; check the units of the wavenumber`;
  throw new FarfieldError("TOO_LARGE", message);
}

function scatteringOf(
  nodes: Discretization,
  surfaceValues: Float64Array,
  { iterations, residual }: IterativeSolution,
  corners: readonly StuckCorner[],
  setting: WaveSetting & { readonly boundary: CurveBoundary },
): CurveScattering {
  const { boundary, wavenumber, eps } = setting;
  const strengths = strengthsOf(boundary, samplePanels(nodes.panels), surfaceValues);
  const radiators = { dim: 2, wavenumber, sources: nodes.points, ...strengths };
  const checkCorners = cornerCheck(corners, { eps, size: 1, integrated: boundary === "soft" });
  function evaluateJob(given: Numbers): Job<Float64Array> {
    const targets = checkTargets(given);
    checkCorners(targets);
    return fieldJob(nodes, scatteredField(boundary, surfaceValues, setting), targets);
  }
  return {
    nodes,
    surfaceValues,
    unknowns: nodes.weights.length,
    iterations,
    residual,
    evaluateJob,
    evaluate: (targets) => runInline(evaluateJob(targets)),
    ...patternInPlane(radiators, diagonalOf(nodes.outline.box), eps),
  };
}

/** `scatterByCurves` as a job, whose sums run on a pool. */
export function scatterByCurvesJob(options: CurveScatterOptions): Job<CurveScattering> {
  checkOptions("options", options, [...SCATTER_KEYS, "curves", "boundary", "partitions"]);
  const boundary = checkChoice("boundary", options.boundary, ["soft", "hard"] as const);
  const setting = {
    ...checkScatterOptions(options, 2),
    boundary,
    partitions: checkPartitions(options.partitions),
  };
  const coarsest = firstNodes(outermost(options.curves, setting.eps), setting);
  return {
    name: "scatterByCurves",
    *steps() {
      const refiner = new Refiner("the field");
      for (let nodes = coarsest; ;) {
        const equation = yield* (boundary === "soft" ? softEquation : hardEquation)(nodes, setting);
        const solution = yield* solveOnCurves(equation.rightSide, equation, { ...setting, complex: true });
        const values = equation.surfaceValues(solution.x);
        // Errors count beside the incident wave, whose amplitude is 1.
        const verdict = nodes.judge(values, {
          allowed: setting.eps,
          width: 2,
          integrated: boundary === "soft",
        });
        const finer = refiner.after(nodes, verdict, 1);
        if (!finer) return scatteringOf(nodes, values, solution, verdict.corners, setting);
        nodes = finer;
      }
    },
  };
}

/**
 * Scatters a plane wave by sound-soft or sound-hard obstacles in the plane, to `eps` of its amplitude. Right at a
 * corner doubles allow only about 1e-9, so `evaluate` refuses such targets for a smaller `eps`.
 */
export function scatterByCurves(options: CurveScatterOptions): CurveScattering {
  return runInline(scatterByCurvesJob(options));
}
