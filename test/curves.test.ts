import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { threads } from "farfield";
import { parametricCurve, scatterByCurves, solveLaplace, solveLaplaceJob } from "farfield/boundary";
import { describe, expect, it } from "vitest";
import { bin, execute, isFull, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();

const onCircle = (t) => [Math.cos(t), Math.sin(t)];
const ring = (count) => Array.from({ length: count }, (_, j) => onCircle((2 * Math.PI * j) / count));
function save(name, rows) {
  writeFileSync(join(folder, name), rows.map((row) => `${row.join()}\n`).join(""));
  return join(folder, name);
}
const scatter = (...args) => execute(process.execPath, [bin, "scatter", "--threads", "1", ...args]);

describe("the airfoil example", () => {
  async function coefficients(...args) {
    const picture = join(folder, "airfoil.svg");
    const { stdout } = await succeed(
      execute(process.execPath, ["examples/airfoil.js", ...args, "--plot", picture]),
    );
    expect(readFileSync(picture, "utf8")).toContain("pressure coefficient");
    return [...stdout.matchAll(/coefficient: (.*)/g)].map((match) => Number(match[1]));
  }

  it("finds the lift of a Joukowski profile to 1e-6", async () => {
    const [found, exact] = await coefficients();
    expect(exact).toBeCloseTo(1.094, 3);
    expect(Math.abs(found - exact)).toBeLessThan(1e-6);
  });

  const naca = "../shared/data/airfoil/naca0012.dat";
  it.runIf(isFull && existsSync(naca))(
    "gives NACA 0012 a thin wing's lift, and a tenth more for its thickness",
    async () => {
      const [found] = await coefficients(naca, "--angle", "4");
      expect(found / (2 * Math.PI * Math.sin(Math.PI / 45))).toBeCloseTo(1.1, 2);
    },
  );
});

describe("farfield scatter, on curves", () => {
  it("writes the field of a smooth curve through the points, and its surface values", async () => {
    const [output, surface] = [join(folder, "field.csv"), join(folder, "surface.vtk")];
    const files = [
      save("ring.csv", ring(16)),
      "--targets",
      save("at.csv", [
        [2, 1],
        [0, -1.5],
      ]),
      "-o",
      output,
      "--surface",
      surface,
    ];
    const wave = ["--wavenumber", "3", "--boundary", "hard", "--direction", "0,1", "--eps", "1e-10"];
    const { stdout, stderr } = await succeed(scatter(...files, ...wave, "--smooth", "--json"));
    const exact = scatterByCurves({
      curves: [parametricCurve(onCircle)],
      boundary: "hard",
      wavenumber: 3,
      direction: [0, 1],
      eps: 1e-10,
    });
    const written = readFileSync(output, "utf8").trim().split(/[\n,]/).slice(2).map(Number);
    expect(written).toEqual([...exact.evaluate([2, 1, 0, -1.5])].map((part) => expect.closeTo(part, 10)));
    expect(JSON.parse(stdout).crossSection).toBeCloseTo(exact.crossSection(), 10);
    expect(readFileSync(surface, "utf8")).toContain("total_field_abs");
    expect(stderr).not.toMatch(/coarse/);
  });

  it("warns of a polygon whose facets the wave can see", async () => {
    const wave = ["--wavenumber", "5", "--boundary", "soft", "--eps", "1e-2"];
    const { stderr } = await succeed(scatter(save("facets.csv", ring(12)), ...wave));
    expect(stderr).toMatch(/too coarse for the wavelength: its points are up to 0.41 wavelengths apart/);
  });

  it.each([
    [
      [
        [0, 0],
        [2, 2],
        [2, 0],
        [0, 2],
      ],
      "soft",
      /crosses or touches itself at \(1, 1\)/,
    ],
    [ring(3), "conductor", /only for meshes/],
  ])("refuses what it cannot solve", async (rows, boundary, message) => {
    const result = await scatter(save("bad.csv", rows), "--wavenumber", "1", "--boundary", boundary);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

it("Laplace's equation gives the same bits on threads", async () => {
  const curves = [parametricCurve((t) => [2 * Math.cos(t), Math.sin(t)])];
  const options = { curves, side: "exterior", dirichlet: Math.exp, nodes: 4096, partitions: 2, eps: 1e-5 };
  const pool = await threads({ count: 2 });
  try {
    const found = await pool.run(solveLaplaceJob(options));
    expect(found.evaluate([3, 1])).toEqual(solveLaplace(options).evaluate([3, 1]));
  } finally {
    await pool.close();
  }
});
