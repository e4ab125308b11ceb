import { checkChoice, checkEps, checkInteger, checkOptions, invalidArgument } from "@farfield/core/internal";
import type { Curve } from "../curves/curve.js";
import { ORDER } from "../curves/legendre.js";
import { outlineOf, SHORTEST_PANEL, type Outline } from "../curves/outline.js";
import type { Panel } from "../curves/panel.js";
import type { CurveNodes, Discretization } from "./discretization.js";
import { panelRule } from "./panel-rule.js";
import { balance, cutToCount, gradePanel } from "./refinement.js";
import { resolvingTrapezoidRule, sizedTrapezoidRule } from "./trapezoid-rule.js";

export interface DiscretizeOptions {
  /** In any order and direction. A curve inside another is a hole, and one inside a hole an island. */
  readonly curves: readonly Curve[];
  /** The relative error allowed, down to 1e-13. The default is 1e-9. */
  readonly eps?: number;
  /** The default, "panels", serves any curve. The periodic "trapezoid" rule needs smooth ones. */
  readonly quadrature?: "panels" | "trapezoid";
  /** How many nodes to use, rounded up to a multiple of 16. Panels take more if the shape itself needs them. */
  readonly nodes?: number;
}

export const DISCRETIZE_KEYS = ["curves", "eps", "quadrature", "nodes"];
const FINEST_EPS = 1e-13;
const MOST_NODES = 2 ** 26;

/** About the error that a corner leaves on a panel as large as the curves, for each radian that it turns. */
const CORNER_ERROR = 0.03;

function gradedPanels({ loops, scale }: Outline, eps: number): readonly Panel[] {
  const gainAt = (turn: number): number => (CORNER_ERROR * Math.abs(turn)) / eps;
  const panels = loops.flatMap((loop) => loop.panels);
  return balance(panels.flatMap((panel) => gradePanel(panel, gainAt, SHORTEST_PANEL * scale)));
}

/** With `adaptive`, corners are left for the solution to grade, unless the number of nodes is given. */
export function discretizationOf(options: DiscretizeOptions, adaptive = false): Discretization {
  const eps = checkEps(options.eps ?? 1e-9, FINEST_EPS);
  const quadrature = checkChoice("quadrature", options.quadrature ?? "panels", ["panels", "trapezoid"]);
  const { nodes } = options;
  const blocks =
    nodes === undefined ? undefined : Math.ceil(checkInteger("nodes", nodes, 1, MOST_NODES) / ORDER);
  const outline = outlineOf(options.curves, eps);
  if (quadrature === "trapezoid") {
    return blocks ? sizedTrapezoidRule(outline, blocks, eps) : resolvingTrapezoidRule(outline, eps);
  }
  if (blocks) return panelRule(outline, cutToCount(gradedPanels(outline, eps), blocks), eps);
  return panelRule(
    outline,
    adaptive ? outline.loops.flatMap(({ panels }) => panels) : gradedPanels(outline, eps),
    eps,
  );
}

/** Nodes, normals and weights that resolve closed curves, with panels halved toward each corner. */
export function discretizeCurves(options: DiscretizeOptions): CurveNodes {
  checkOptions("options", options, DISCRETIZE_KEYS);
  return discretizationOf(options);
}

export function checkNodes(nodes: unknown): Discretization {
  if (typeof nodes === "object" && nodes !== null && "outline" in nodes) return nodes as Discretization;
  throw invalidArgument("nodes", nodes, "the result of discretizeCurves");
}
