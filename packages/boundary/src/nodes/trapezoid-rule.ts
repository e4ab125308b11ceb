// The periodic trapezoidal rule (Martinsson and Tygert 2013, chapter 3), for curves that are smooth all round.
import { FarfieldError } from "@farfield/core";
import { join } from "@farfield/core/internal";
import { fft } from "@farfield/linalg";
import { maxNorm } from "@farfield/linalg/internal";
import { BoxIndex, type Box } from "../curves/box-index.js";
import { badCurve } from "../curves/curve.js";
import { gaussRule, ORDER } from "../curves/legendre.js";
import type { Loop, Outline } from "../curves/outline.js";
import { cutEvenly, emptySamples, nodesOf, setSample, type Nodes, type Panel } from "../curves/panel.js";
import { showPoint } from "../show-point.js";
import type { Criterion, Discretization, Verdict } from "./discretization.js";
import { differentiatePeriodic, interpolatePeriodic, periodicCorrections } from "./periodic-stencils.js";
import { apportion } from "./refinement.js";

/** Off the curve the density is integrated on panels, each of which spans at most this many steps. */
const STEPS_IN_PANEL = 6;
const FEWEST_NODES = 32;
const MOST_NODES = 2 ** 18;

/** How much of its curve's parameter a panel takes. */
const shareOf = ({ piece, from, to }: Panel): number => ((piece.end - piece.begin) * Math.abs(to - from)) / 2;

function sampleLoop({ panels }: Loop, count: number): Nodes {
  const samples = emptySamples(count);
  let [p, begin] = [0, 0];
  for (let i = 0; i < count; i++) {
    while (p + 1 < panels.length && begin + shareOf(panels[p]) <= i / count) begin += shareOf(panels[p++]);
    const half = shareOf(panels[p]) / 2;
    setSample(samples, i, panels[p].arc, (i / count - begin) / half - 1, 1 / (count * half));
  }
  return nodesOf(samples);
}

/** The panels of one loop, and where their nodes lie in steps of its grid. */
function panelsOf(loop: Loop, count: number): { panels: Panel[]; places: Float64Array } {
  const places: number[] = [];
  let begin = 0;
  const panels = loop.panels.flatMap((panel) => {
    const steps = count * shareOf(panel);
    const parts = Math.ceil(steps / STEPS_IN_PANEL);
    for (let part = 0; part < parts; part++) {
      for (const t of gaussRule(ORDER).nodes) places.push(begin + (steps * (part + (1 + t) / 2)) / parts);
    }
    begin += steps;
    return cutEvenly(panel, parts);
  });
  return { panels, places: Float64Array.from(places) };
}

/** The largest Fourier coefficient in the top quarter of the spectrum. `width` is 2 for complex values. */
function spectralTail(values: Float64Array, width: number): number {
  const count = values.length / width;
  const top = fft(values, { real: width === 1 }).subarray((6 * count) / 8, (10 * count) / 8 + 2);
  return (2 * maxNorm(top)) / count;
}

function judge(
  rule: Discretization,
  values: Float64Array,
  { allowed, width = 1, integrated }: Criterion,
): Verdict {
  const { outline, starts, weights, eps } = rule;
  const counts = outline.loops.map((_, curve) => starts[curve + 1] - starts[curve]);
  const errors = counts.map((count, curve) => {
    const tail = spectralTail(values.subarray(width * starts[curve], width * starts[curve + 1]), width);
    return integrated ? tail * weights[starts[curve]] * count : tail;
  });
  const worst = errors.reduce((most, error, curve) => (error > errors[most] ? curve : most), 0);
  const finer = counts.map((count, curve) => (errors[curve] > allowed ? 2 * count : count));
  return {
    error: errors[worst],
    place: outline.loops[worst].panels[0].start,
    share: finer.reduce((total, count) => total + count) / weights.length - 1,
    corners: [],
    refine: () => trapezoidRule(outline, finer, eps),
  };
}

/** `counts` are the nodes of each loop, in multiples of ORDER. */
function trapezoidRule(outline: Outline, counts: readonly number[], eps: number): Discretization {
  const { loops } = outline;
  const rough = loops.findIndex(({ periodic }) => !periodic);
  if (rough >= 0) {
    const found = `curves[${rough}] has corners or the knots of a spline`;
    throw badCurve(`${found}; the trapezoidal rule needs a curve that is smooth all round, so use "panels"`);
  }
  const parts = loops.map((loop, curve) => ({
    ...sampleLoop(loop, counts[curve]),
    ...panelsOf(loop, counts[curve]),
  }));
  const starts = new Int32Array(loops.length + 1);
  counts.forEach((count, curve) => (starts[curve + 1] = starts[curve] + count));
  const periodOf = (values: Float64Array, curve: number, width = 1): Float64Array =>
    values.subarray(width * starts[curve], width * starts[curve + 1]);

  function toPanels(values: Float64Array, width: number, curve: number): Float64Array {
    const [period, { places }] = [periodOf(values, curve, width), parts[curve]];
    const moved = new Float64Array(width * places.length);
    places.forEach((place, j) =>
      interpolatePeriodic(period, place, moved.subarray(width * j, width * (j + 1))),
    );
    return moved;
  }
  const rule: Discretization = {
    points: join(parts.map(({ points }) => points)),
    normals: join(parts.map(({ normals }) => normals)),
    weights: join(parts.map(({ weights }) => weights)),
    starts,
    eps,
    outline,
    panels: parts.flatMap(({ panels }) => panels),
    toPanels: (values, width) => join(loops.map((_, curve) => toPanels(values, width, curve))),
    differentiate: (values) =>
      join(loops.map((_, curve) => differentiatePeriodic(periodOf(values, curve)))).map(
        (d, i) => d / rule.weights[i],
      ),
    corrections: (kernel, carrying = () => true) => periodicCorrections(rule, kernel, carrying),
    judge: (values, criterion) => judge(rule, values, criterion),
  };
  return rule;
}

/**
 * The curves whose steps are too long for a node of another curve, or of a distant part of their own. At the
 * distance d the rule with step h errs by exp(−2πd/h).
 */
function crowdedCurves({ points, weights, starts, eps }: Discretization): Set<number> {
  const steps = Math.log(10 / eps) / (2 * Math.PI);
  const boxAt = (i: number, reach: number): Box => {
    const [x, y] = [points[2 * i], points[2 * i + 1]];
    return [x - reach, y - reach, x + reach, y + reach];
  };
  const index = new BoxIndex(Array.from(weights, (_, i) => boxAt(i, 0)));
  const crowded = new Set<number>();
  for (let curve = 0; curve < starts.length - 1; curve++) {
    const [first, end] = [starts[curve], starts[curve + 1]];
    const isStranger = (i: number, j: number): boolean =>
      j < first || j >= end || Math.min(Math.abs(i - j), end - first - Math.abs(i - j)) > 4 * steps;
    for (let i = first; i < end && !crowded.has(curve); i++) {
      if (index.meeting(boxAt(i, steps * weights[i])).some((j) => isStranger(i, j))) crowded.add(curve);
    }
  }
  return crowded;
}

/** Doubles each curve's nodes until they resolve its normal and keep it clear of the others. */
export function resolvingTrapezoidRule(outline: Outline, eps: number): Discretization {
  let counts = outline.loops.map(() => FEWEST_NODES);
  for (;;) {
    const rule = trapezoidRule(outline, counts, eps);
    const crowded = crowdedCurves(rule);
    const coarse = counts.map((_, curve) => {
      const normals = rule.normals.subarray(2 * rule.starts[curve], 2 * rule.starts[curve + 1]);
      return crowded.has(curve) || spectralTail(normals, 2) > eps;
    });
    if (!coarse.includes(true)) return rule;
    counts = counts.map((count, curve) => (coarse[curve] ? 2 * count : count));
    const hopeless = outline.loops.find((_, curve) => counts[curve] > MOST_NODES);
    if (!hopeless) continue;
    const curve = `the curve through ${showPoint(hopeless.panels[0].start)}`;
    const message = `eps is ${eps}, which ${MOST_NODES} even steps along ${curve} do not reach; use "panels"`;
    throw new FarfieldError("UNREACHABLE_TOLERANCE", message);
  }
}

/** Deals `blocks` times ORDER nodes to the curves by their lengths. */
export function sizedTrapezoidRule(outline: Outline, blocks: number, eps: number): Discretization {
  const lengths = outline.loops.map(({ panels }) => panels.reduce((total, { length }) => total + length, 0));
  const counts = apportion(lengths, blocks).map((count) => ORDER * count);
  return trapezoidRule(outline, counts, eps);
}
