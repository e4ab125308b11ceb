import { centralRange, colorScale, type Canvas, type ColorScale } from "./canvas.js";
import { NUMBER_FORMAT, type Chart } from "./render.js";
import { curveOf, lineOf } from "./sheet.js";
import { View } from "./view.js";

/** One number at each of some points. */
export interface Field {
  /** Of the number. */
  readonly name: string;
  readonly points: Float64Array;
  readonly values: Float64Array;
}

/** The potential is singular at charges, so its extreme hundredths would take up all the colours. */
const scaleOf = ({ name, values }: Field): ColorScale => colorScale(name, centralRange(values, 0.01));

const sortedBy = (count: number, keyOf: (i: number) => number): number[] =>
  [...Array(count).keys()].sort((i, j) => keyOf(i) - keyOf(j));

function lineChart(title: Chart["title"], { name, points, values }: Field): Chart {
  const order = sortedBy(points.length, (i) => points[i]);
  const curve = curveOf(lineOf(Float64Array.from(order, (i) => values[i])), (k) => points[order[k]]);
  const number = { type: "quantitative", scale: { zero: false }, axis: { format: NUMBER_FORMAT } } as const;
  return {
    title,
    data: { values: curve },
    mark: { type: "line", point: points.length <= 100, strokeWidth: 1.5, strokeJoin: "round" },
    encoding: { x: { ...number, field: "x" }, y: { ...number, field: "y", title: name } },
  };
}

/** Later points hide earlier ones. Those in front of the cut come first, so a dense cloud is seen cut open. */
function paintingOrder({ dim, depth, cut }: View, points: Float64Array): number[] {
  const count = points.length / dim;
  if (depth === undefined) return [...Array(count).keys()];
  const nearness = (i: number): number => points[i * dim + depth] - cut;
  const order = sortedBy(count, (i) => -Math.abs(nearness(i)));
  return [...order.filter((i) => nearness(i) > 0), ...order.filter((i) => nearness(i) <= 0)];
}

/** The potential as the colour of a dot on each point. `which` says what the points are. */
export function potentialChart(field: Field, dim: number, which: string): Chart {
  const text = `The potential at ${which}`;
  if (dim === 1) return lineChart(text, field);
  const { points, values } = field;
  const view = new View(points, dim, { margin: 0.03 });
  const [canvas, scale] = [view.canvas(2), scaleOf(field)];
  const spacing = Math.sqrt(canvas.pixels.length / values.length);
  const radius = Math.round(Math.min(Math.max(0.5 * spacing, 3), 12));
  for (const i of paintingOrder(view, points)) {
    const [x, y] = [points[i * dim + view.across], points[i * dim + (view.up ?? 0)]];
    canvas.dot(scale.inkOf(values[i]), view.columnAt(x, canvas), view.rowAt(y, canvas), radius);
  }
  const cut = view.describeCut();
  const subtitle = cut && `The cloud is cut open at ${cut}`;
  return { title: { text, subtitle }, ...canvas.panel(view.frame, scale.colors, scale.legend) };
}

/** The potential at the pixels of a canvas over the view. */
export function sliceChart(field: Field, view: View, canvas: Canvas): Chart {
  const cut = view.describeCut();
  const title = cut ? `The potential in the plane ${cut}` : "The potential";
  if (view.dim === 1) return lineChart(title, field);
  const scale = scaleOf(field);
  field.values.forEach((value, pixel) => (canvas.pixels[pixel] = scale.inkOf(value)));
  return { title, ...canvas.panel(view.frame, scale.colors, scale.legend) };
}
