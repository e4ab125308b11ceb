// The scattered field of a surface at any targets, however near.
import type { Steps } from "@farfield/core/internal";
import { rowsAt, setRows } from "@farfield/core/internal";
import { helmholtz, sumJob } from "@farfield/fmm";
import { nearTriangles } from "../../mesh/near-pairs.js";
import { Defect } from "./defect.js";
import type { Representation } from "./formulation.js";
import { Panel, sample, type Sampling } from "./panel.js";

/** In radii of a triangle, from its centroid. */
const REACH = 6;

/** A node's term is larger within a thirtieth of an edge of it. */
const LARGEST_TERM = 10;

/** The nodes of this rule lie well away from those of degree 2. */
const OTHER_DEGREE = 4;

/** A density on a surface, with all that its field depends on. */
export interface Layer {
  readonly sampling: Sampling;
  readonly representation: Representation;
  readonly coefficients: Float64Array;
  readonly wavenumber: number;
  readonly eps: number;
  readonly partitions: number | undefined;
}

/** Corrects the field for the triangles near each target. Returns the targets that are too near a node. */
function correct(
  { sampling, representation, coefficients }: Layer,
  targets: Float64Array,
  field: Float64Array,
): number[] {
  const { starts, items } = nearTriangles(sampling.surface, targets, REACH);
  const near = { panel: new Panel(sampling), defect: new Defect(), target: 0 };
  const spoilt: number[] = [];
  for (let target = 0; 3 * target < targets.length; target++) {
    near.target = target;
    for (let pair = starts[target]; pair < starts[target + 1]; pair++) {
      near.defect.measure(near.panel.load(items[pair]), targets, 3 * target);
      representation.correctField(near, coefficients, field);
      if (spoilt.at(-1) !== target && near.panel.largestTerm(targets, 3 * target) > LARGEST_TERM)
        spoilt.push(target);
    }
  }
  return spoilt;
}

function* sumAndCorrect(
  layer: Layer,
  targets: Float64Array,
): Steps<{ field: Float64Array; spoilt: number[] }> {
  const { sampling, representation, coefficients, wavenumber, eps, partitions } = layer;
  const { derivatives } = representation;
  const kernel = helmholtz({ wavenumber });
  const strengths = representation.strengths(sampling, coefficients);
  const job = sumJob({
    kernel,
    sources: sampling.points,
    targets,
    ...strengths,
    derivatives,
    eps,
    partitions,
  });
  const field = representation.field(yield* job.steps());
  return { field, spoilt: correct(layer, targets, field) };
}

/**
 * A sum over the nodes, in which the closed forms then replace the terms of the near triangles. Right beside a node,
 * that would subtract a huge term that the sum had only to `eps`. Such targets are done again with another rule.
 */
export function* fieldAt(layer: Layer, targets: Float64Array): Steps<Float64Array> {
  const { field, spoilt } = yield* sumAndCorrect(layer, targets);
  if (spoilt.length === 0) return field;
  const sampling = sample(layer.sampling.surface, OTHER_DEGREE);
  const { field: mended } = yield* sumAndCorrect({ ...layer, sampling }, rowsAt(targets, 3, spoilt));
  setRows(field, 2 * layer.representation.components, spoilt, mended);
  return field;
}
