// Every curve is a chain of polynomial arcs. An arc can be expanded about any of its points, which gives the offsets
// to its other points with no cancellation, however close they are.

/** γ(t) = Σ c_k t^k for t in [−1, 1], as x and y of c_0, then of c_1, and so on. */
export type Arc = Float64Array;

export type Point = readonly [x: number, y: number];

export function segment([x0, y0]: Point, [x1, y1]: Point): Arc {
  return Float64Array.of((x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0) / 2, (y1 - y0) / 2);
}

/** Writes γ(t) and γ′(t) to `out`, by Horner's rule. */
export function traceAt(arc: Arc, t: number, out: Float64Array): Float64Array {
  let x = 0;
  let y = 0;
  let dx = 0;
  let dy = 0;
  for (let k = arc.length - 2; k >= 0; k -= 2) {
    dx = dx * t + x;
    dy = dy * t + y;
    x = x * t + arc[k];
    y = y * t + arc[k + 1];
  }
  out[0] = x;
  out[1] = y;
  out[2] = dx;
  out[3] = dy;
  return out;
}

const traced = new Float64Array(4);

export function pointAt(arc: Arc, t: number): Point {
  traceAt(arc, t, traced);
  return [traced[0], traced[1]];
}

export function velocityAt(arc: Arc, t: number): Point {
  traceAt(arc, t, traced);
  return [traced[2], traced[3]];
}

/** The coefficients of τ ↦ γ(t + τ). */
export function expandAbout(arc: Arc, t: number): Arc {
  const shifted = arc.slice();
  for (let done = 0; done < arc.length - 2; done += 2) {
    for (let k = arc.length - 3; k >= done; k--) shifted[k] += t * shifted[k + 2];
  }
  return shifted;
}

/** A term this small beside the linear one changes neither a point nor a tangent. */
const NEGLIGIBLE = 2 ** -60;

/** The part between two parameters, as an arc of its own. It runs backward if `to` is below `from`. */
export function partOf(arc: Arc, from: number, to: number): Arc {
  const part = expandAbout(arc, (from + to) / 2);
  let length = 4;
  for (let k = 2, power = (to - from) / 2; k < part.length; k += 2, power *= (to - from) / 2) {
    part[k] *= power;
    part[k + 1] *= power;
    const size = Math.abs(part[k]) + Math.abs(part[k + 1]);
    if (size > NEGLIGIBLE * (Math.abs(part[2]) + Math.abs(part[3]))) length = k + 2;
  }
  return length === part.length ? part : part.slice(0, length);
}

/** A bound on the distance between an arc and its chord. */
export function bulgeOf(arc: Arc): number {
  let bulge = 0;
  for (let k = 4; k < arc.length; k += 2) bulge += Math.abs(arc[k]) + Math.abs(arc[k + 1]);
  return bulge;
}

/** Where an arc is heading at one of its ends. At the tip of a cusp it may stand still, and then γ″ tells. */
export function headingAt(arc: Arc, end: -1 | 1): Point {
  const [, , dx, dy, ddx = 0, ddy = 0] = expandAbout(arc, end);
  return Math.hypot(dx, dy) > 1e-8 * Math.hypot(ddx, ddy) ? [dx, dy] : [-end * ddx, -end * ddy];
}

/** The angle from one vector to another, counterclockwise, from −π to π. */
export function angleBetween([ax, ay]: Point, [bx, by]: Point): number {
  return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
}

export function offset([fromX, fromY]: Point, [toX, toY]: Point): Point {
  return [toX - fromX, toY - fromY];
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(...offset(a, b));
}
