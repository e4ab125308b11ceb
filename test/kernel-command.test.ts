import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { commandHere } from "./in-process.js";
import { commandIn, errorOf, readCsv, root, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandHere(folder);
const save = (name, text) => writeFileSync(join(folder, name), text);
const table = (name) => readCsv(join(folder, name));

const [screened, drag] = [Math.exp(-1) / (8 * Math.PI), 1 / (32 * Math.PI)];

// The charges 1 and 3 are 2 apart along x, and the row is that of the second.
test.each([
  [
    "--dim 2 --derivatives 2",
    "0 0 1\n2 0 3",
    "potential,gx,gy,hxx,hxy,hyy",
    [-Math.LN2, -0.5, 0, 0.25, 0, -0.25],
    -3 * Math.LN2,
  ],
  [
    "--kernel plummer --softening 1.5",
    "0 0 0 1\n2 0 0 3",
    "potential,gx,gy,gz",
    [0.4 + 2, -0.128, 0, 0],
    1.2 + 10 / 3,
  ],
  [
    "--kernel yukawa --wavenumber 0.5",
    "0 0 0 1\n2 0 0 3",
    "potential,gx,gy,gz",
    [screened, -screened, 0, 0],
    3 * screened,
  ],
  ["--kernel stokes --viscosity 2", "0 0 0 1 1 0\n2 0 0 3 0 0", "ux,uy,uz", [2 * drag, drag, 0], 6 * drag],
])("%s gives its closed form under its own names", async (options, particles, header, row, energy) => {
  save("pair.txt", particles);
  const facts = await json(`sum pair.txt ${options} --eps 1e-10 --check 2 -o pair.csv`);
  expect(facts).toMatchObject({ energy: expect.closeTo(energy, 9), check: { ok: true } });
  expect(table("pair.csv").header).toBe(header);
  expect(errorOf(table("pair.csv").rows[1], row)).toBeLessThan(1e-10);
});

test("a complex kernel writes both parts, or complex128, and has a complex energy", async () => {
  save("complex.csv", "x,y,real,imag,mux,muy\n0,0,1,2,0,0\n0,2,0,0,3,0\n");
  const { energy, dim } = await json("sum complex.csv --kernel cauchy -o f.csv");
  const { header, rows } = table("f.csv");
  expect([dim, header]).toEqual([2, "potential_real,potential_imag,gradient_real,gradient_imag"]);
  expect(errorOf(rows[1], [1, -0.5, 0.25, 0.5])).toBeLessThan(1e-14);
  expect(rows[0][0]).toBeCloseTo(-0.75, 14);
  // Cauchy's kernel is odd, so the two ends of a pair cancel.
  expect(energy).toEqual([expect.closeTo(0, 14), expect.closeTo(0, 14)]);

  expect((await succeed(run("sum complex.csv --kernel cauchy -o f.npy"))).stdout).toMatch(
    /Energy .* [+-] .*i\n/,
  );
  const bytes = readFileSync(join(folder, "f.npy"));
  expect(bytes.toString("latin1")).toMatch(/'<c16'.*\(2, 2\)/);
  expect([...new Float64Array(new Uint8Array(bytes.subarray(-64)).buffer)].map((x) => x + 0)).toEqual(
    rows.flat().map((x) => x + 0),
  );
});

test.each([
  ["--wavenumber -1.1", "0 0 0 1 0\n0 0 1 0 0", [0.0360960324, -0.0709200283]],
  ["--wavenumber 2.5+1i", "x,y,z,q\n0,0,0,1\n1,0,0,0", [-0.0234534119, 0.0175202216]],
  ["--wavenumber 2j", "x,y,z,q_real,q_imag\n0,0,0,0,1\n0,1,0,0,0", [0, 0.0107696397]],
  ["--wavenumber 1e0+0e-3i --dim 2", "0 0 1\n0.6 0.8 0", [-0.0220642411, 0.1912994216]],
  // (i/4) H₁(1) times the dipole's part along x, which is 1 and then i.
  ["--wavenumber 1 --dim 2", "x,y,mux,muy\n0,0,1,5\n1,0,0,0", [0.1953032053, 0.1100126464]],
  ["--wavenumber 1 --dim 2", "x,y,mux_re,mux_im,muy\n0,0,0,1,5\n1,0,0,0,0", [-0.1100126464, 0.1953032053]],
  ["--wavenumber 1 --dim 2 --columns 1,2,-,-,3,4,-,-", "0 0 0 1\n1 0 0 0", [-0.1100126464, 0.1953032053]],
])("helmholtz with %s gives its tabulated value (%#)", async (options, particles, value) => {
  save("waves.txt", particles);
  const facts = await json(`sum waves.txt --kernel helmholtz ${options} --check 2 -o waves.csv`);
  expect(facts).toMatchObject({ kernel: "helmholtz", check: { ok: true } });
  const { header, rows } = table("waves.csv");
  expect(header).toMatch(
    /^potential_real,potential_imag,gx_real,gx_imag,gy_real,gy_imag(,gz_real,gz_imag)?$/,
  );
  expect(rows[1].slice(0, 2)).toEqual(value.map((part) => expect.closeTo(part, 9)));
});

test("helmholtz reads coordinates that were stacked with complex charges, and writes complex128", async () => {
  const header = "{'descr': '<c16', 'fortran_order': False, 'shape': (2, 3), }".padEnd(117) + "\n";
  const rows = Float64Array.of(0, 0, 0, 0, 0, 2, 0.6, 0, 0.8, 0, 0, 0);
  save(
    "stacked.npy",
    Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}`, "latin1"), Buffer.from(rows.buffer)]),
  );
  const { stderr } = await succeed(
    run("sum stacked.npy --kernel helmholtz --wavenumber 1 --dim 2 -o waves.npy"),
  );
  expect(stderr).toMatch(/coordinates are the real parts/);
  const bytes = readFileSync(join(folder, "waves.npy"));
  expect(bytes.toString("latin1")).toMatch(/'<c16'.*\(2, 3\)/);
  expect(bytes.readDoubleLE(bytes.length - 48)).toBeCloseTo(-2 * 0.1912994216, 9);
});

test.each([
  ["sphere", 2, "--kernel helmholtz --wavenumber 60+0.5i"],
  ["sphere", 2, "--kernel laplace"],
  ["plummer", 2, "--kernel cauchy"],
  ["cube", 1, "--kernel gauss --delta 0.01"],
])("a generated %s in %iD goes the fast way with %s, and passes its check", async (kind, dim, options) => {
  await json(`generate ${kind} --dim ${dim} -n 6000 -o cloud.npy`);
  const facts = await json(`sum cloud.npy --dim ${dim} ${options} --eps 1e-4`);
  expect(facts).toMatchObject({ dim, settings: { method: "fmm" }, check: { ok: true, targets: 32 } });
  expect(facts.error).toBeGreaterThan(0);
});

test("a module's complex kernel runs on the main thread and on others, with the same bits", async () => {
  const library = pathToFileURL(join(root, "packages", "fmm", "dist", "index.js"));
  const wave = "([r], out) => out.set([Math.cos(Math.PI * r), Math.sin(Math.PI * Math.abs(r))])";
  const kernel = `customKernel({ name: "wave", dim: 1, complex: true, singular: false, evaluate: ${wave} })`;
  save("wave.mjs", `import { customKernel } from "${library}";\nexport default ${kernel};`);
  const command = commandIn(folder);
  // ½ (q₁² + q₂²) + q₁q₂ i, for q = 1 and 2 + i.
  save("line.txt", "0 1 0\n0.5 2 1\n");
  const pair = await command.json("sum line.txt --kernel-module wave.mjs");
  expect(pair).toMatchObject({
    kernel: "wave",
    dim: 1,
    energy: [expect.closeTo(1, 12), expect.closeTo(4, 12)],
  });

  await json("generate cube --dim 1 -n 20000 -o line.npy");
  const line = "sum line.npy --kernel-module wave.mjs --eps 1e-4 --partitions 2";
  const [one, two] = await Promise.all([1, 2].map((threads) => command.json(`${line} --threads ${threads}`)));
  expect(two).toMatchObject({
    threads: 2,
    energy: one.energy,
    settings: { method: "fmm" },
    check: { ok: true },
  });
});

test("generate makes a square lattice in the plane, and no cylinder", async () => {
  await json("generate salt --dim 2 -n 4 -o square.csv");
  expect(readFileSync(join(folder, "square.csv"), "utf8")).toBe("x,y,q\n0,0,1\n1,0,-1\n0,1,-1\n1,1,1\n");
  expect((await run("generate cylinder --dim 2 -o tube.csv")).status).toBe(2);
});

test.each([
  ["--kernel cauchy --dim 3", /dim is 3; expected 2/],
  ["--kernel yukawa", /--kernel yukawa needs --wavenumber/],
  ["--kernel yukawa --wavenumber -1", /wavenumber is -1/],
  ["--kernel yukawa --wavenumber 1+i", /complex; expected a real one, or --kernel helmholtz/],
  ["--wavenumber 2", /only for --kernel yukawa or helmholtz/],
  ["--kernel helmholtz --wavenumber 1+2", /as in 2.5\+1i/],
  ["--kernel helmholtz --wavenumber 1-2i", /does not grow/],
  ["--kernel helmholtz --wavenumber 0", /or the kernel laplace/],
  ["--softening 0.1", /--softening is only for --kernel plummer/],
  ["--kernel stokes --derivatives 1", /derivatives is 1/],
  ["--kernel laplace --kernel-module wave.mjs", /cannot be used with/],
  ["--kernel-module absent.mjs", /absent\.mjs/],
  ["--dim 4", /--dim.*from 1 to 3/],
])("%s is refused before the file is read", async (options, message) => {
  expect(await run(`sum absent.txt ${options}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
