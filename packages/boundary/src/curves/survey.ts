import { angleBetween, offset } from "./arc.js";
import { checkVertices, type CurvePoints } from "./curve.js";

/** What the closed polygon through some points says of the curve that they stand for. */
export interface TableSurvey {
  readonly length: number;
  readonly longestStep: number;
  /** The size of the angle by which it turns at each point. It is 0 at one that repeats another. */
  readonly turns: readonly number[];
}

export function surveyTable(points: CurvePoints): TableSurvey {
  const { vertices, places } = checkVertices("points", points);
  const steps = vertices.map((vertex, i) => offset(vertex, vertices[(i + 1) % vertices.length]));
  const lengths = steps.map((step) => Math.hypot(...step));
  const turnAt = (place: number): number =>
    Math.abs(angleBetween(steps[(place || steps.length) - 1], steps[place]));
  return {
    length: lengths.reduce((total, length) => total + length),
    longestStep: lengths.reduce((most, length) => Math.max(most, length)),
    turns: places.map((place, i) => (i > 0 && (place === 0 || place === places[i - 1]) ? 0 : turnAt(place))),
  };
}
