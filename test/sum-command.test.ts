import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { commandIn, errorOf, fieldAt, readCsv, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandIn(folder);
const save = (name, text) => writeFileSync(join(folder, name), text);
const table = (name) => readCsv(join(folder, name));

describe("two charges", () => {
  beforeAll(() => save("pair.txt", "0 0 0 1\n2 0 0 -3\n"));

  test("give their closed form, and --json has the promised keys", async () => {
    const facts = await json("sum pair.txt -o pair.csv");
    expect(facts).toMatchObject({ points: 2, energy: expect.closeTo(-1.5, 6), error: expect.closeTo(0, 6) });
    expect(["avx512", "avx2", "baseline", "js"]).toContain(facts.simd);
    expect(facts.seconds.compute).toBeGreaterThan(0);
    expect(facts.seconds.total).toBeGreaterThan(facts.seconds.compute);
    const { header, rows } = table("pair.csv");
    expect(header).toBe("potential,gx,gy,gz");
    expect(errorOf(rows.flat(), [-1.5, -0.75, 0, 0, 0.5, -0.25, 0, 0])).toBeLessThan(1e-6);
  });

  test("--derivatives chooses the columns", async () => {
    await json("sum pair.txt --derivatives 0 -o u.csv");
    expect(table("u.csv").header).toBe("potential");
    const { check } = await json("sum pair.txt --derivatives 2 -o h.csv");
    expect(check.hessian).toBeLessThan(1e-5);
    const { header, rows } = table("h.csv");
    expect(header).toBe("potential,gx,gy,gz,hxx,hxy,hxz,hyy,hyz,hzz");
    expect(errorOf(rows[1].slice(4), [0.25, 0, 0, -0.125, 0, -0.125])).toBeLessThan(1e-5);
  });

  test("--kernel laplace divides by 4π", async () => {
    expect((await json("sum pair.txt --kernel laplace")).energy).toBeCloseTo(-1.5 / (4 * Math.PI), 6);
  });

  test("--targets gives one row for each target, and no energy", async () => {
    save("probes.txt", "1 0 0\n0 0 0\n-1 0 0\n");
    const facts = await json("sum pair.txt --targets probes.txt --derivatives 0 -o probes.csv");
    expect(facts).toMatchObject({ points: 2, targets: 3, energy: null });
    expect(errorOf(table("probes.csv").rows.flat(), [-2, -1.5, 0])).toBeLessThan(1e-6);
  });

  test("the summary is on standard output, and --quiet prints nothing", async () => {
    const { stdout, stderr } = await succeed(run("sum pair.txt --eps 1e-12"));
    expect(stdout).toMatch(/2 particles.*Energy +-1\.5000000.*Error.*Time/s);
    expect(stderr).toBe("");
    expect(await run("sum pair.txt --quiet")).toMatchObject({ status: 0, stdout: "", stderr: "" });
  });

  test("--check 0 measures nothing, and a larger sample than there are targets takes them all", async () => {
    expect(await json("sum pair.txt --check 0")).toMatchObject({ error: null, check: null });
    expect((await json("sum pair.txt --check 100")).check.targets).toBe(2);
  });
});

describe("reading options", () => {
  test("--columns says where the numbers are", async () => {
    save("wide.txt", "1 7 0 0 0\n-3 7 2 0 0\n");
    expect((await json("sum wide.txt --columns x=3,y=4,z=5,q=1")).energy).toBeCloseTo(-1.5, 6);
  });

  test("--charges and --frame read a trajectory, and further frames are mentioned", async () => {
    const frame = (distance) => `2\nsalt\nNa 0 0 0\nCl ${distance} 0 0\n`;
    save("frames.xyz", frame(2) + frame(4));
    const { stdout, stderr } = await succeed(run("sum frames.xyz --charges Na=1,Cl=-1 --json"));
    expect(JSON.parse(stdout).energy).toBeCloseTo(-0.5, 6);
    expect(stderr).toMatch(/frame/);
    expect((await json("sum frames.xyz --charges Na=1 --charges Cl=-1 --frame 2")).energy).toBeCloseTo(
      -0.25,
      6,
    );
  });

  test("the energy of a dipole is that of the two close charges that it stands for", async () => {
    save("dipole.csv", "x,y,z,q,mux,muy,muz\n0,0,0,0,1,0,0\n2,0,0,3,0,0,0\n");
    expect((await json("sum dipole.csv")).energy).toBeCloseTo(3 / 4, 6);
    expect((await json("sum dipole.csv --derivatives 0")).energy).toBeNull();
  });
});

describe("a galaxy", () => {
  beforeAll(() => json("generate plummer -n 80000 -o galaxy.csv"));

  test("is summed in input order, and the error and energy reported are the true ones", async () => {
    const facts = await json("sum galaxy.csv --eps 1e-4 --check 500 -o field.csv");
    expect(facts.settings.method).toBe("fmm");
    const particles = table("galaxy.csv").rows;
    const { rows } = table("field.csv");
    const isSampled = (_, i) => i % 400 === 0;
    const found = rows.filter(isSampled);
    const exact = particles.filter(isSampled).map((point) => fieldAt(point, particles));
    for (const [name, begin, end] of [
      ["potential", 0, 1],
      ["gradient", 1, 4],
    ]) {
      const part = (row) => row.slice(begin, end);
      const error = errorOf(found.flatMap(part), exact.flatMap(part));
      expect(error).toBeLessThan(1e-4);
      expect(Math.abs(Math.log10(facts.check[name] / error)), name).toBeLessThan(1);
    }
    expect(facts.error).toBe(Math.max(facts.check.potential, facts.check.gradient));
    const energy = rows.reduce((total, [potential], i) => total + (particles[i][3] * potential) / 2, 0);
    expect(facts.energy / energy).toBeCloseTo(1, 9);
  });

  test.each(["", "--partitions 7 --derivatives 2"])(
    "has the same bits inline and on threads %s",
    async (more) => {
      const inline = await json(`sum galaxy.csv --eps 1e-3 --threads 1 -o inline.npy ${more}`);
      const threaded = await json(`sum galaxy.csv --eps 1e-3 --threads 2 -o threaded.npy ${more}`);
      expect([inline.threads, threaded.threads]).toEqual([1, 2]);
      expect(threaded).toMatchObject({
        energy: inline.energy,
        error: inline.error,
        settings: inline.settings,
      });
      expect(
        readFileSync(join(folder, "threaded.npy")).equals(readFileSync(join(folder, "inline.npy"))),
      ).toBe(true);
      if (more) expect(inline.settings.partitions).toBe(7);
    },
  );
});

test("a field that cancels to nothing is measured against charges of random sign", async () => {
  // On the mirror plane between opposite charges the potential is exactly zero.
  await json("generate cube -n 20000 -o half.csv");
  const half = table("half.csv").rows;
  const mirrored = half.flatMap(([x, y, z, q]) => [
    [x, y, Math.abs(z) + 0.01, q],
    [x, y, -Math.abs(z) - 0.01, -q],
  ]);
  save("mirrored.csv", mirrored.join("\n"));
  save("plane.csv", half.map(([x, y]) => [x, y, 0]).join("\n"));
  const { stdout, stderr } = await succeed(run("sum mirrored.csv --targets plane.csv --eps 1e-3 --json"));
  const { error, check, settings } = JSON.parse(stdout);
  expect(settings.method).toBe("fmm");
  expect(check).toMatchObject({ cancelled: ["potential"], ok: true });
  expect(error).toBeLessThan(1e-3);
  expect(stderr).toBe("");
});

test("the JavaScript path, when asked for, runs without a warning", async () => {
  save("three.txt", "0 0 0 1\n1 0 0 1\n2 0 0 1\n");
  const { stdout, stderr } = await succeed(run("sum three.txt --json", { FARFIELD_SIMD: "js" }));
  expect(JSON.parse(stdout)).toMatchObject({ simd: "js", energy: expect.closeTo(2.5, 6) });
  expect(stderr).toBe("");
});
