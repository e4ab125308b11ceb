// Ewald's sum by plain loops, in 2 or 3 dimensions with any number of periodic axes. It shares nothing with the library.
// With G = ∫ w(s) exp(−r²s²) ds, the part s > α is summed over images and the rest over waves, both by quadrature in s.

/** Gauss-Legendre nodes and weights on [0, 1]. */
const RULE = Array.from({ length: 48 }, (_, k) => {
  let [x, slope] = [Math.cos((Math.PI * (k + 0.75)) / 48.5), 0];
  for (let pass = 0; pass < 6; pass++) {
    let [p, older] = [1, 0];
    for (let n = 1; n <= 48; n++) [p, older] = [((2 * n - 1) * x * p - (n - 1) * older) / n, p];
    slope = (48 * (x * p - older)) / (x * x - 1);
    x -= p / slope;
  }
  return [(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)];
});

const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);
const combine = (weights, vectors) =>
  vectors[0].map((_, k) =>
    dot(
      weights,
      vectors.map((v) => v[k]),
    ),
  );

function dualsOf(vectors) {
  const rows = vectors.map((v) => [...vectors.map((w) => dot(v, w)), ...v]);
  let determinant = 1;
  rows.forEach((_, p) => {
    determinant *= rows[p][p];
    rows[p] = rows[p].map((x) => x / rows[p][p]);
    rows.forEach((row, r) => (rows[r] = r === p ? row : row.map((x, k) => x - row[p] * rows[p][k])));
  });
  return { duals: rows.map((row) => row.slice(vectors.length)), volume: Math.sqrt(determinant) };
}

function pointsWithin(radius, vectors) {
  const limits = dualsOf(vectors).duals.map((dual) => Math.ceil(radius * Math.hypot(...dual)));
  const range = (limit) => Array.from({ length: 2 * limit + 1 }, (_, k) => k - limit);
  const steps = limits.reduce(
    (all, limit) => all.flatMap((some) => range(limit).map((n) => [...some, n])),
    [[]],
  );
  return steps.map((n) => combine(n, vectors)).filter((t) => Math.hypot(...t) < radius);
}

/** The screened kernel and its derivative by r², or at r = 0 what is left of it without the singular part. */
function screened(dim, alpha, r2) {
  if (r2 === 0)
    return [dim === 3 ? (-2 * alpha) / Math.sqrt(Math.PI) : -0.5772156649015329 / 2 - Math.log(alpha), 0];
  const start = Math.log(alpha);
  const length = Math.log(6.2 / Math.sqrt(r2)) - start;
  let [value, slope] = [0, 0];
  for (let panel = 0, panels = Math.ceil(length / 3); panel < panels; panel++) {
    for (const [node, weight] of RULE) {
      const s = Math.exp(start + (length * (panel + node)) / panels);
      const term =
        (dim === 3 ? (2 * s) / Math.sqrt(Math.PI) : 1) * Math.exp(-r2 * s * s) * ((weight * length) / panels);
      value += term;
      slope -= s * s * term;
    }
  }
  return [value, slope];
}

/** One wave's amplitude at the distance ρ from the lattice's span, and its derivative by ρ². */
function amplitude(dim, periods, alpha, k2, rho2) {
  const scale = (dim === 3 ? 2 / Math.sqrt(Math.PI) : 1) * Math.PI ** (periods / 2);
  const power = dim - 3 - periods;
  if (periods === dim)
    return [scale * (k2 > 0 ? (2 * Math.exp(-k2 / (4 * alpha * alpha))) / k2 : -0.5 / alpha ** 2), 0];
  // A neutral cell does not see the constant that is left out of the wave k = 0.
  let [value, slope] = [0, 0];
  for (let panel = 0; panel < 4; panel++) {
    for (const [node, weight] of RULE) {
      const s = (alpha * (panel + node)) / 4;
      const term = scale * s ** power * Math.exp(-k2 / (4 * s * s)) * ((weight * alpha) / 4);
      value += term * (k2 > 0 ? Math.exp(-rho2 * s * s) : Math.expm1(-rho2 * s * s));
      slope -= term * s * s * Math.exp(-rho2 * s * s);
    }
  }
  return [value, slope];
}

/** The potential and gradient of `coulomb` at the targets, for charges repeated along the `vectors`. */
export function ewald({ vectors, sources, charges, targets = sources }) {
  const dim = vectors[0].length;
  const { duals, volume } = dualsOf(vectors);
  const isFull = vectors.length === dim;
  const alpha = (isFull ? 3 * (1 + charges.length / 300) ** (1 / 6) : 1.5) / volume ** (1 / vectors.length);
  const images = pointsWithin(
    6.2 / alpha + vectors.reduce((sum, v) => sum + Math.hypot(...v) / 2, 0),
    vectors,
  );
  const waves = pointsWithin(
    12.4 * alpha,
    duals.map((dual) => dual.map((x) => 2 * Math.PI * x)),
  );
  const rowsOf = (points) =>
    Array.from({ length: points.length / dim }, (_, i) => [...points.slice(i * dim, (i + 1) * dim)]);
  const ys = rowsOf(sources);
  const factors = waves.map((k) => {
    const phases = isFull ? ys.map((y) => dot(k, y)) : [];
    return [Math.cos, Math.sin].map((part) =>
      phases.reduce((sum, phase, j) => sum + charges[j] * part(phase), 0),
    );
  });

  const fields = rowsOf(targets).map((x) => {
    const field = new Float64Array(1 + dim);
    function add(weight, value, slope, direction) {
      field[0] += weight * value;
      direction.forEach((d, axis) => (field[1 + axis] += weight * slope * d));
    }
    ys.forEach((y, j) => {
      const apart = x.map((_, axis) => x[axis] - y[axis]);
      const steps = duals.map((dual) => dot(dual, apart));
      const nearest = combine([1, ...steps.map((n) => -Math.round(n))], [apart, ...vectors]);
      for (const t of images) {
        let r2 = 0;
        for (let axis = 0; axis < dim; axis++) r2 += (nearest[axis] - t[axis]) ** 2;
        if (r2 * alpha * alpha < 38)
          add(
            charges[j],
            ...screened(dim, alpha, r2),
            nearest.map((d, axis) => 2 * (d - t[axis])),
          );
      }
      const across = combine([1, ...steps.map((n) => -n)], [apart, ...vectors]);
      for (const k of isFull ? [] : waves) {
        const [value, slope] = amplitude(dim, vectors.length, alpha, dot(k, k), dot(across, across));
        add((charges[j] / volume) * Math.cos(dot(k, apart)), value, 2 * slope, across);
        add((charges[j] / volume) * Math.sin(dot(k, apart)), 0, -value, k);
      }
    });
    (isFull ? waves : []).forEach((k, w) => {
      const [cosine, sine, [c, s]] = [Math.cos(dot(k, x)), Math.sin(dot(k, x)), factors[w]];
      add(
        amplitude(dim, dim, alpha, dot(k, k), 0)[0] / volume,
        cosine * c + sine * s,
        cosine * s - sine * c,
        k,
      );
    });
    return [...field];
  });
  return {
    potential: Float64Array.from(fields, (field) => field[0]),
    gradient: Float64Array.from(fields.flatMap((field) => field.slice(1))),
  };
}
