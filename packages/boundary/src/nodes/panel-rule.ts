// Gauss-Legendre panels (O'Neil 2017, section 3.1), which serve any curve. A panel is halved until the Legendre series
// of a function on it falls under what is allowed. One at a corner gets at once the halvings that its angle predicts.
import { distance } from "../curves/arc.js";
import { BoxIndex } from "../curves/box-index.js";
import { boxOf } from "../curves/crossings.js";
import { differentiation, gaussRule, mapPanels, ORDER, tailsOf } from "../curves/legendre.js";
import { canHalve, SHORTEST_PANEL, type Outline } from "../curves/outline.js";
import { cutEvenly, nodesOf, samplePanels, touchesCorner, type Panel } from "../curves/panel.js";
import { panelCorrections, type PairFilter } from "./corrections.js";
import type { Criterion, Discretization, Verdict } from "./discretization.js";
import { laplaceKernels } from "./laplace-kernels.js";
import { gradePanel } from "./refinement.js";

/** Legendre coefficients whose last are this much of those half way along fall like a power: a singularity's do. */
const SLOW_DECAY = 0.02;
/** The terms that such a series omits all add up at the corner, to about this many times its last. */
const TAIL_TO_ERROR = 16;
/** Grading aims this far below what is allowed, so that one round is enough. */
const GRADING_MARGIN = 3;

/** The tail that rounding leaves at a distance r from a jump is up to this, times scale / r and the jump's own tail. */
const JUMP_NOISE = 100 * Number.EPSILON;

/**
 * A jump within a side draws panels as short as doubles allow. The rounding of their nodes then makes the solution
 * noisy around it, and halving would only spread the noise. Returns its size on each panel.
 */
function noiseOfJumps(
  { outline, panels }: Discretization,
  tails: Float64Array,
  allowed: number,
): Float64Array {
  const jumps = [...panels.keys()].filter(
    (p) => tails[p] > allowed && !canHalve(panels[p], outline) && !touchesCorner(panels[p]),
  );
  if (jumps.length === 0) return new Float64Array(panels.length);
  const largest = jumps.reduce((most, p) => Math.max(most, tails[p]), 0);
  const index = new BoxIndex(jumps.map((p) => boxOf(panels[p])));
  return Float64Array.from(panels, ({ start, length }) => {
    const apart = distance(start, panels[jumps[index.near(...start)]].start);
    return (JUMP_NOISE * outline.scale * largest) / Math.max(apart, length);
  });
}

function judge(nodes: Discretization, values: Float64Array, criterion: Criterion): Verdict {
  const { outline, panels, eps } = nodes;
  const { allowed, width = 1, integrated = false, terms = ORDER } = criterion;
  const shortest = SHORTEST_PANEL * outline.scale;
  const tails = tailsOf(values, width, Math.min(terms, ORDER - 2));
  const [last, middle] = [tailsOf(values, width), tailsOf(values, width, ORDER / 2)];
  const isSingular = (p: number): boolean => touchesCorner(panels[p]) && last[p] > SLOW_DECAY * middle[p];
  const errorOn = (p: number): number =>
    tails[p] * (integrated ? panels[p].length : 1) * (isSingular(p) ? TAIL_TO_ERROR : 1);
  const noise = noiseOfJumps(nodes, tails, allowed);
  const errors = tails.map((tail, p) => (canHalve(panels[p], outline) && tail > noise[p] ? errorOn(p) : 0));
  const corners = panels.flatMap((panel, p) => {
    if (canHalve(panel, outline) || !touchesCorner(panel)) return [];
    const { start, finish, turnBefore, length } = panel;
    return { place: turnBefore ? start : finish, length, error: errorOn(p) };
  });
  const worst = errors.reduce((most, error, p) => (error > errors[most] ? p : most), 0);

  function refine(): Discretization {
    const finer = panels.flatMap((panel, p) => {
      if (errors[p] <= allowed) return [panel];
      if (!isSingular(p)) return cutEvenly(panel, 2);
      return gradePanel(panel, () => (GRADING_MARGIN * errors[p]) / allowed, shortest);
    });
    return panelRule(outline, finer, eps);
  }
  const share = errors.filter((error) => error > allowed).length / panels.length;
  return { error: errors[worst], place: panels[worst].start, share, corners, refine };
}

/** The double layer's kernel is smooth along a smooth curve, so a panel and its neighbours there need no mending. */
function roughPairs({ outline, panels, starts }: Discretization): PairFilter {
  return (target, source) => {
    const { curve, piece } = panels[source];
    if (curve !== panels[target].curve || touchesCorner(panels[source])) return true;
    const count = (starts[curve + 1] - starts[curve]) / ORDER;
    const apart = Math.abs(target - source);
    if (Math.min(apart, count - apart) > 1) return true;
    return piece !== panels[target].piece && !outline.loops[curve].periodic;
  };
}

/** `panels` go round each loop of the outline in turn. */
export function panelRule(outline: Outline, panels: readonly Panel[], eps: number): Discretization {
  const nodes = nodesOf(samplePanels(panels));
  const starts = new Int32Array(outline.loops.length + 1);
  panels.forEach(({ curve }, p) => (starts[curve + 1] = ORDER * (p + 1)));
  const steps = gaussRule(ORDER).weights;
  const rule: Discretization = {
    ...nodes,
    starts,
    eps,
    outline,
    panels,
    toPanels: (values) => values,
    differentiate: (values) =>
      mapPanels(differentiation(), values).map((slope, i) => (slope * steps[i % ORDER]) / nodes.weights[i]),
    corrections(kernel, carrying = () => true) {
      const isRough: PairFilter = kernel === "double" ? roughPairs(rule) : () => true;
      const wanted: PairFilter = (target, source) =>
        carrying(panels[source].curve) && isRough(target, source);
      return panelCorrections(panels, nodes, laplaceKernels[kernel], wanted);
    },
    judge: (values, criterion) => judge(rule, values, criterion),
  };
  return rule;
}
