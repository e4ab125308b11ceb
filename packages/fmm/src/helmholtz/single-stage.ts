// The single-stage method of Coifman, Rokhlin and Wandzura (1993), and their windowed one (1994). Both follow the
// papers' rules, on one thread and with no tuning, to reproduce their figures. `sum` is faster, and it alone promises a
// tolerance. Groups closer than L/k, for L terms, meet directly, so a small k gains nothing.
import { FarfieldError } from "@farfield/core";
import { checkChoice, checkInteger, checkNumber, checkOptions, IntList } from "@farfield/core/internal";
import { helmholtz, mathematicsOf, type PairList, type Points } from "@farfield/expansions/internal";
import { sphereRule } from "@farfield/quadrature";
import { toCoordinates } from "@farfield/tree/internal";
import { gatherRows } from "../rows.js";
import { fieldsOf } from "../sum/fields.js";
import { checkSumOptions, type Fields } from "../sum/options.js";
import { strengthTable } from "../sum/strengths.js";
import type { Sources } from "../treecode/treecodes.js";
import { groupPoints, type Groups } from "./groups.js";
import { addIncoming, addTransfer, signatureOf, transferOf } from "./signatures.js";

export interface SingleStageOptions extends Sources {
  /** Real and positive. */
  readonly wavenumber: number;
  /** 0 for the potential alone, or 1 (the default) with its gradient. */
  readonly derivatives?: 0 | 1;
  /** Which of the paper's two rules gives the number of terms. The default is "single", for about 6 digits. */
  readonly precision?: "single" | "double";
  /** About how many groups the points are sorted into. The default is √n, or n^(2/3) with a window. */
  readonly groups?: number;
  /**
   * Tapers each transfer function, and leaves out the directions where it is under this fraction of its peak.
   * On a sphere 10 wavelengths across, 0.01 keeps 44% of them at an error of 4e-4.
   */
  readonly window?: number;
}

export interface SingleStageResult extends Omit<Fields, "hessian"> {
  readonly settings: {
    readonly groups: number;
    readonly terms: number;
    /** The ordered pairs of groups that met through signatures. */
    readonly farPairs: number;
    /** The directions in a signature, and the mean number of them that a far pair used. */
    readonly directions: number;
    readonly directionsUsed: number;
  };
}

const KEYS = ["wavenumber", "sources", "charges", "dipoles", "derivatives", "precision", "groups", "window"];
/** The c of their equations (24) and (25), L = kD + c ln(kD + π). */
const EXCESS = { single: 5, double: 10 };
const MOST_GROUPS = 4096;
/** In all signatures together. */
const MOST_SAMPLES = 2 ** 26;

/** The pairs of groups at one offset, which share a transfer function. */
interface FarPairs {
  readonly offset: readonly number[];
  /** A target group and a source group for each. */
  readonly pairs: number[];
}

/** Groups whose centres are under `nearest` apart meet directly. */
function sortPairs({ side, cells, starts }: Groups, nearest: number): { near: PairList; far: FarPairs[] } {
  const [blocks, firstRanges, ranges] = [new IntList(), new IntList(), new IntList()];
  const far = new Map<string, FarPairs>();
  firstRanges.push(0);
  cells.forEach((cell, target) => {
    cells.forEach((other, source) => {
      const offset = cell.map((place, axis) => (place - other[axis]) * side);
      if (Math.hypot(...offset) < nearest) return ranges.pushPair(starts[source], starts[source + 1]);
      const key = offset.join();
      if (!far.get(key)?.pairs.push(target, source)) far.set(key, { offset, pairs: [target, source] });
    });
    blocks.pushPair(starts[target], starts[target + 1]);
    firstRanges.push(ranges.length / 2);
  });
  const near = {
    blocks: blocks.toArray(),
    starts: firstRanges.toArray(),
    ranges: ranges.toArray(),
    mutual: false,
  };
  return { near, far: [...far.values()] };
}

function checkSize(groups: number, degree: number): void {
  const samples = (groups * (degree + 2) ** 2) / 2;
  if (samples <= MOST_SAMPLES) return;
  const message = `the signatures would have ${samples.toPrecision(2)} samples; expected at most ${MOST_SAMPLES}`;
  throw new FarfieldError("TOO_LARGE", `${message}, and so fewer wavelengths, or sum`);
}

/**
 * The sum of exp(ikr)/(4πr) at the sources themselves, as Z′ + V T V†. At a fixed number of points to a wavelength on
 * a surface, a product costs O(n^(3/2)), or O(n^(4/3)) with a window, beside tabulating the transfer functions.
 */
export function singleStageSum(options: SingleStageOptions): SingleStageResult {
  checkOptions("options", options, KEYS);
  const wavenumber = checkNumber("wavenumber", options.wavenumber, 0);
  const method = checkSumOptions({ kernel: helmholtz({ wavenumber }), derivatives: options.derivatives });
  const excess =
    EXCESS[checkChoice("precision", options.precision ?? "single", ["single", "double"] as const)];
  const hasWindow = options.window !== undefined;
  const cutoff = checkNumber("window", options.window ?? 0, 0, 1);
  const points = toCoordinates("sources", options.sources, 3);
  const count = points.length / 3;
  const { shape, table } = strengthTable(method, options, count);
  const usual = Math.min(Math.ceil(count ** (hasWindow ? 2 / 3 : 1 / 2)), MOST_GROUPS);

  // A transfer function may have no more terms than kX, so that limit says which groups are far.
  const groups = groupPoints(points, checkInteger("groups", options.groups ?? usual, 0, MOST_GROUPS));
  const { order, starts, offsets, cells } = groups;
  const kD = 2 * wavenumber * groups.radius;
  const terms = Math.ceil(kD + excess * Math.log(kD + Math.PI));
  const lastTerm = hasWindow ? 2 * terms : terms;
  const { near, far } = sortPairs(groups, lastTerm / wavenumber);
  const degree = far.length > 0 ? terms + lastTerm : 0;
  checkSize(cells.length, degree);
  const waves = { wavenumber, rule: sphereRule(degree) };

  const positions = gatherRows(points, order, 3);
  const strengths = gatherRows(table, order, shape.strengthWidth);
  const fields = new Float64Array(count * shape.fieldWidth);
  const inGroup = (g: number, values: Float64Array, width: number): Points => ({
    positions: offsets.subarray(3 * starts[g], 3 * starts[g + 1]),
    values: values.subarray(width * starts[g], width * starts[g + 1]),
  });

  // Their equations (21), (22) and (23).
  const outgoing = cells.map((_, g) => {
    const { positions: sources, values } = inGroup(g, strengths, shape.strengthWidth);
    const charges = values.filter((_, k) => k % shape.strengthWidth < 2);
    const dipoles = options.dipoles && values.filter((_, k) => k % shape.strengthWidth >= 2);
    return signatureOf({ dim: 3, wavenumber, sources, charges, dipoles }, waves.rule.nodes);
  });
  const incoming = outgoing.map(({ length }) => new Float64Array(length));
  let [farPairs, products] = [0, 0];
  for (const { offset, pairs } of far) {
    const transfer = transferOf(waves, offset, { terms, hasWindow, cutoff });
    for (let k = 0; k < pairs.length; k += 2)
      addTransfer(transfer, outgoing[pairs[k + 1]], incoming[pairs[k]]);
    farPairs += pairs.length / 2;
    products += (transfer.nodes.length * pairs.length) / 2;
  }
  incoming.forEach((signature, g) =>
    addIncoming(waves, signature, inGroup(g, fields, shape.fieldWidth), shape),
  );
  mathematicsOf(method.kernel).directSum(
    shape,
    near,
    { positions, values: strengths },
    { positions, values: fields },
  );

  const { potential, gradient } = fieldsOf(method, fields, order);
  const directions = far.length > 0 ? waves.rule.weights.length : 0;
  const directionsUsed = products / Math.max(farPairs, 1);
  return {
    potential,
    gradient,
    settings: { groups: cells.length, terms, farPairs, directions, directionsUsed },
  };
}
