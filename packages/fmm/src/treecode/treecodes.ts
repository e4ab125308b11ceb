// Two methods with one kind of expansion and no translations, so that one set of points can come later
// (Cheng, Greengard and Rokhlin 1999, section 4).
import { checkOptions, type Numbers } from "@farfield/core/internal";
import { mathematicsOf } from "@farfield/expansions/internal";
import { toCoordinates } from "@farfield/tree/internal";
import { gatherRows } from "../rows.js";
import { fieldsOf } from "../sum/fields.js";
import type { Fields, Strengths } from "../sum/options.js";
import { strengthTable } from "../sum/strengths.js";
import { buildBalls, groupsOf, meetings, type Balls } from "./balls.js";
import { checkOrder, checkSetting, operatorsOf, TREECODE_KEYS, type TreecodeMethod } from "./setting.js";

/** The most of the later points that share a walk. */
const GROUP_SIZE = 48;
const SOURCE_KEYS = ["sources", "charges", "dipoles"];

export interface Sources extends Strengths {
  readonly sources: Numbers;
}

export type TreecodeOptions = TreecodeMethod & Sources;

export interface Treecode {
  readonly order: number;
  evaluate(targets: Numbers): Fields;
}

export interface ClusteringCodeOptions extends TreecodeMethod {
  readonly targets: Numbers;
}

export interface ClusteringCode {
  readonly order: number;
  evaluate(sources: Sources): Fields;
}

/** The boxes with enough points to be met through an expansion. */
function crowdedBoxes({ boxes, tree }: Balls, directLimit: number): Int32Array {
  return boxes.filter((box) => tree.end[box] - tree.begin[box] > directLimit);
}

/**
 * Forms the multipoles of n sources once, in O(n log n), to give their field at any targets for O(log n) each.
 * They are centred on the mean of the sources by |charge|, which for masses leaves no dipole term.
 */
export function treecode(options: TreecodeOptions): Treecode {
  checkOptions("options", options, [...TREECODE_KEYS, ...SOURCE_KEYS]);
  const setting = checkSetting(options);
  const { kernel, dim, order, leafSize, directLimit } = setting;
  if (options.dipoles) checkOrder(setting, 1, "for dipoles");
  const points = toCoordinates("sources", options.sources, dim);
  const count = points.length / dim;
  const { shape, table } = strengthTable(setting, options, count);
  const balls = buildBalls(points, dim, leafSize, options.dipoles ? undefined : table.map(Math.abs));
  const strengths = gatherRows(table, balls.tree.order, shape.strengthWidth);
  const sources = { positions: balls.positions, values: strengths };

  const operators = operatorsOf(setting, shape);
  const multipoles = new Float64Array(balls.boxes.length * operators.rowSize);
  operators.p2m(groupsOf(balls, crowdedBoxes(balls, directLimit)), sources, multipoles);

  function evaluate(given: Numbers): Fields {
    const mathematics = mathematicsOf(kernel);
    const groups = buildBalls(toCoordinates("targets", given, dim), dim, GROUP_SIZE);
    const values = new Float64Array(groups.tree.order.length * shape.fieldWidth);
    const targets = { positions: groups.positions, values };
    for (const { range, far, near } of meetings(balls, groups, setting)) {
      operators.m2p(groupsOf(balls, far, range), multipoles, targets);
      const [blocks, starts] = [Int32Array.from(range), Int32Array.of(0, near.length / 2)];
      mathematics.directSum(shape, { blocks, starts, ranges: near, mutual: false }, sources, targets);
    }
    return fieldsOf(setting, values, groups.tree.order);
  }
  return { order, evaluate };
}

/**
 * The dual of {@link treecode}. It sorts m targets once, to give the field there of any sources. Each source adds to
 * O(log m) local expansions, and each target reads as many.
 */
export function clusteringCode(options: ClusteringCodeOptions): ClusteringCode {
  checkOptions("options", options, [...TREECODE_KEYS, "targets"]);
  const setting = checkSetting(options);
  const { kernel, dim, order, leafSize, directLimit } = setting;
  checkOrder(setting, setting.widths.fields.length - 1, "for the derivatives that were asked for");
  const balls = buildBalls(toCoordinates("targets", options.targets, dim), dim, leafSize);

  function evaluate(given: Sources): Fields {
    checkOptions("the argument of evaluate", given, SOURCE_KEYS);
    const mathematics = mathematicsOf(kernel);
    const groups = buildBalls(toCoordinates("sources", given.sources, dim), dim, GROUP_SIZE);
    const { shape, table } = strengthTable(setting, given, groups.tree.order.length);
    const strengths = gatherRows(table, groups.tree.order, shape.strengthWidth);
    const sources = { positions: groups.positions, values: strengths };
    const values = new Float64Array(balls.tree.order.length * shape.fieldWidth);
    const targets = { positions: balls.positions, values };

    const operators = operatorsOf(setting, shape);
    const locals = new Float64Array(balls.boxes.length * operators.rowSize);
    for (const { range, far, near } of meetings(balls, groups, setting)) {
      operators.p2l(groupsOf(balls, far, range), sources, locals);
      const starts = Int32Array.from({ length: near.length / 2 + 1 }, (_, block) => block);
      const ranges = near.map((_, k) => range[k % 2]);
      mathematics.directSum(shape, { blocks: near, starts, ranges, mutual: false }, sources, targets);
    }
    operators.l2p(groupsOf(balls, crowdedBoxes(balls, directLimit)), locals, targets);
    return fieldsOf(setting, values, balls.tree.order);
  }
  return { order, evaluate };
}
