import { lu, svd } from "@farfield/linalg";
import { twoPointProblem } from "@farfield/multiscale";
import { describe, expect, it } from "vitest";
import { errorOf, expectError, uniform } from "./support.js";

const { cos, exp, log, log2, PI, sin, sqrt } = Math;
const table = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));

/** The scheme on [0, 1], written out, plus `shift` times the identity. */
function denseScheme({ size, diffusion, potential = (_x) => 0 }, shift = 0) {
  const link = (i) => diffusion((i + 0.5) / (size + 1)) * (size + 1) ** 2;
  return table(size, (i, j) => {
    if (i === j) return link(i) + link(i + 1) + potential((i + 1) / (size + 1)) + shift;
    return Math.abs(i - j) === 1 ? -link(Math.max(i, j)) : 0;
  });
}

const media = {
  "a slope with a potential": { diffusion: (x) => 1 + x, potential: (x) => 300 * x * x },
  "eight decades": { diffusion: (x) => exp(18 * x) },
  "two layers": { diffusion: (x) => (x < 0.4 ? 1 : 1000) },
  ripples: { diffusion: (x) => 2 + sin(100 * x) },
};

describe("solve", () => {
  it("converges at second order, with a potential and given ends", () => {
    const [coarse, fine] = [64, 256].map((size) => {
      const problem = twoPointProblem({
        size,
        interval: [1, 3],
        diffusion: (x) => x,
        potential: exp,
        eps: 1e-10,
      });
      const { values } = problem.solve((x) => (x + exp(x)) * sin(x) - cos(x), { ends: [sin(1), sin(3)] });
      return errorOf(values, problem.points.map(sin));
    });
    expect(log(coarse / fine) / log(257 / 65)).toBeCloseTo(2, 1);
  });

  it.each(Object.entries(media))("agrees with a dense solve for %s", (_, medium) => {
    const options = { size: 256, ...medium };
    const f = uniform(256, 1);
    const { values, residual } = twoPointProblem({ ...options, eps: 1e-9 }).solve(f);
    expect(residual).toBeLessThan(1e-9);
    expect(errorOf(values, lu(denseScheme(options)).solve(f))).toBeLessThan(1e-8);
  });

  it.each(Object.entries(media).slice(1))(
    "keeps its tolerance between given ends for %s",
    (_, { diffusion }) => {
      // The flux a u' is 1 - x at the middle of each link, so the source is 1.
      const size = 4096;
      const h = 1 / (size + 1);
      let u = 5;
      const exact = Array.from(
        { length: size + 1 },
        (_, i) => (u += (h * (1 - (i + 0.5) * h)) / diffusion((i + 0.5) * h)),
      );
      const { values } = twoPointProblem({ size, diffusion }).solve(1, { ends: [5, exact.pop()] });
      expect(
        errorOf(
          values.map((u) => u - 5),
          exact.map((u) => u - 5),
        ),
      ).toBeLessThan(1e-6);
    },
  );

  it("keeps it in the boundary layer of a large potential", () => {
    const options = { size: 256, diffusion: () => 1, potential: () => 1e9 };
    const exact = lu(denseScheme(options)).solve(new Float64Array(256).fill(257 ** 2, 255));
    expect(errorOf(twoPointProblem(options).solve(0, { ends: [0, 1] }).values, exact)).toBeLessThan(1e-6);
  });

  it("takes no more iterations on a finer grid, nor for a steep coefficient once it is rescaled", () => {
    const count = (options) => twoPointProblem({ size: 256, eps: 1e-8, ...options }).solve(cos).iterations;
    const steep = (x) => exp(10 * x);
    expect(count({ size: 16_384 })).toBeLessThan(1.3 * count({}));
    expect(count({ diffusion: steep })).toBeLessThan(1.3 * count({}));
    expect(count({ diffusion: steep, rescaled: false })).toBeGreaterThan(5 * count({}));
  });

  it("solves the smallest grid, and a zero source", () => {
    const { solve } = twoPointProblem({ size: 4, eps: 1e-12 });
    expect(errorOf(solve(0, { ends: [0, 5] }).values, [1, 2, 3, 4])).toBeLessThan(1e-12);
    expect([...solve(0).values]).toEqual([0, 0, 0, 0]);
  });
});

describe("greensOperator", () => {
  it.each(Object.entries(media))("is within eps of the inverse for %s", (_, medium) => {
    const options = { size: 64, ...medium };
    const exact = lu(denseScheme(options)).solve(table(64, (i, j) => Number(i === j)));
    const { values } = twoPointProblem(options).greensOperator().toDense();
    const norm = (matrix) => svd(matrix, { vectors: false }).values[0];
    expect(norm({ ...exact, values: values.map((entry, p) => entry - exact.values[p]) })).toBeLessThan(
      1e-6 * norm(exact),
    );
  });

  it("is sparse", () => {
    expect(twoPointProblem({ size: 128, eps: 1e-3 }).greensOperator().entryCount).toBeLessThan(128 ** 2 / 5);
  });
});

describe("crankNicolson", () => {
  const options = { size: 64, diffusion: (x) => 1 + x };

  it("converges at second order in time", () => {
    const problem = twoPointProblem({ size: 32, eps: 1e-9 });
    const mode = (x) => sin(PI * x);
    const decay = exp(-0.1 * (66 * sin(PI / 66)) ** 2);
    const exact = problem.points.map((x) => decay * mode(x));
    const [coarse, fine] = [5, 10].map((steps) =>
      errorOf(problem.crankNicolson(0.1 / steps).advance(mode, { steps }).values, exact),
    );
    expect(log2(coarse / fine)).toBeCloseTo(2, 1);
  });

  it("takes the implicit scheme's step", () => {
    const [dt, u] = [1e-3, uniform(64, 2)];
    const solved = lu(denseScheme(options, 2 / dt)).solve(u);
    const exact = solved.map((value, i) => (4 / dt) * value - u[i]);
    const { advance, operator } = twoPointProblem(options).crankNicolson(dt);
    expect(errorOf(advance(u).values, exact)).toBeLessThan(1e-6);
    expect(errorOf(operator.apply(u), exact)).toBeLessThan(1e-6);
  });

  it("keeps a steady state between given ends over a long step", () => {
    const problem = twoPointProblem({ size: 64, diffusion: (x) => (x < 0.4 ? 1 : 1000), eps: 1e-4 });
    const { values } = problem.solve(0, { ends: [1, 2] });
    expect(errorOf(problem.crankNicolson(1).advance(values, { ends: [1, 2] }).values, values)).toBeLessThan(
      1e-4,
    );
  });

  it("settles on the steady state, and drops the coefficients that it no longer needs", () => {
    const problem = twoPointProblem({ ...options, size: 128, eps: 1e-4 });
    const { advance } = problem.crankNicolson(1e-3);
    const { values, coefficientCount } = advance(uniform(128, 3), { steps: 1000, source: 8, ends: [1, 2] });
    expect(errorOf(values, problem.solve(8, { ends: [1, 2] }).values)).toBeLessThan(2e-3);
    expect(coefficientCount).toBeLessThan(80);
  });
});

describe("lowestEigenpair", () => {
  it("converges at second order to that of Euler's equation", () => {
    const exact = 1 / 4 + (PI / log(2)) ** 2;
    const [coarse, fine] = [32, 128].map((size) => {
      const { points, lowestEigenpair } = twoPointProblem({
        size,
        interval: [1, 2],
        diffusion: (x) => x * x,
      });
      const { value, vector } = lowestEigenpair();
      const mode = points.map((x) => sqrt(2 / log(2) / x) * sin(PI * log2(x)));
      expect(errorOf(vector, mode)).toBeLessThan(2 / size ** 2);
      return value - exact;
    });
    expect(log(coarse / fine) / log(129 / 33)).toBeCloseTo(2, 1);
  });

  it("tells two nearly equal wells apart", () => {
    const options = {
      size: 128,
      diffusion: () => 1,
      potential: (x) => 5000 * cos(2 * PI * x) ** 2 + x + 1e4,
    };
    const lowest = svd(denseScheme(options), { vectors: false }).values.at(-1);
    expect(twoPointProblem(options).lowestEigenpair().value / lowest).toBeCloseTo(1, 9);
  });
});

it("refuses bad input, and tolerances that it cannot meet", () => {
  const make = (options) => twoPointProblem({ size: 64, ...options });
  const invalid = (run, message) => expectError(run, "INVALID_ARGUMENT", message);
  invalid(() => make({ diffusion: (x) => x - 0.5 }), /diffusion\(0\.007.*above 0/);
  invalid(() => make({ diffusion: 0 }), /diffusion is 0/);
  invalid(() => make({ diffusion: uniform(64, 1) }), /length of diffusion is 64; expected 65/);
  invalid(() => make({ potential: -1 }), /potential is -1/);
  invalid(() => make({ size: 100 }), /power of 2/);
  invalid(() => make({ wavelet: "db2" }), /3 vanishing moments/);
  invalid(() => make({}).solve(() => NaN), /source\(.*NaN/);
  invalid(() => make({}).solve(1, { ends: [1] }), /length of ends/);
  invalid(() => make({}).crankNicolson(0), /step is 0/);
  expectError(() => make({ size: 8192, eps: 1e-14 }).solve(1), "UNREACHABLE_TOLERANCE", /raise eps/);
  expectError(() => make({ eps: 1e-14 }).greensOperator(), "UNREACHABLE_TOLERANCE", /rounding/);
});
