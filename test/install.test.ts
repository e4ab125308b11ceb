import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { Testbed } from "../tools/src/soak/testbed.js";
import { commandIn, execute, isFull, root, succeed, temporaryFolder } from "./support.js";

vi.setConfig({ testTimeout: 600_000, hookTimeout: 600_000 });

const folder = temporaryFolder();
const noCompiler = { CC: join(folder, "no-such-compiler") };
const subpaths = readdirSync(join(root, "exports"))
  .filter((name) => name.endsWith(".js") && name !== "index.js")
  .map((name) => `farfield/${name.slice(0, -3)}`);

function npm(args, cwd, env = {}) {
  // The npm that runs the tests passes down this project's settings, which a user's shell does not have.
  const inherited = ["npm_config_local_prefix", "npm_config_loglevel"].map((name) => [name, undefined]);
  const options = { cwd, env: { ...Object.fromEntries(inherited), ...env } };
  return succeed(execute("npm", [...args, "--prefer-offline", "--no-audit", "--loglevel=error"], options));
}

let tarball;
beforeAll(async () => {
  if (!isFull) return;
  // The build is already there, and other tests are using it.
  const { stdout } = await npm(["pack", "--ignore-scripts", "--json", "--pack-destination", folder], root);
  [tarball] = JSON.parse(stdout);
});

/** Declares a user's project that installs `source()`, and the tests that every installation must pass. */
function installation(name, source, env = {}) {
  const cwd = join(folder, name);
  const node = (...args) => succeed(execute(process.execPath, args, { cwd, env }));
  const farfield = (line, more = {}) =>
    execute(join(cwd, "node_modules", ".bin", "farfield"), line.split(" "), {
      cwd,
      env: { ...env, ...more },
    });

  beforeAll(async () => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), JSON.stringify({ name: "user", type: "module" }));
    await npm(["install", source()], cwd, env);
    await succeed(farfield("generate cube -n 80000 -o cube.npy"));
  });

  test("the command sums on worker threads", async () => {
    const { stdout, stderr } = await succeed(farfield("sum cube.npy --eps 1e-3 --threads 2 --json"));
    const facts = JSON.parse(stdout);
    expect(facts).toMatchObject({ points: 80000, threads: 2, settings: { method: "fmm" } });
    expect(facts.error).toBeLessThan(1e-3);
    expect(facts.simd === "js").toBe(env === noCompiler);
    expect(stderr.match(/slow JavaScript path.*doctor --build/g) ?? []).toHaveLength(
      env === noCompiler ? 1 : 0,
    );
  });

  test("the example runs", async () => {
    copyFileSync(join(root, "examples", "sum.js"), join(cwd, "example.js"));
    // The centre of this cube is a negative ion, and the charge of its outer shells shifts Madelung's 1.7476.
    expect((await node("example.js")).stdout).toMatch(
      /centre: 1\.7\d+\n.*charges: 3\.[45]\d+\n.*threads: true/,
    );
  });

  test("every subpath has exports and types", async () => {
    const program = `
      import { cluster, FarfieldError, threads, type Runner } from "farfield";
      import { sum, sumJob } from "farfield/fmm";
      ${subpaths.map((subpath, i) => `export * as subpath${i} from "${subpath}";`).join("\n")}
      export async function use(): Promise<Float64Array> {
        const pool: Runner = await threads({ count: 1 });
        // @ts-expect-error: a cluster needs its Redis.
        await cluster({});
        // @ts-expect-error: eps is a number.
        sum({ sources: [], charges: [], eps: "small" });
        // @ts-expect-error: there is no such code.
        new FarfieldError("NO_SUCH_CODE", "");
        return (await pool.run(sumJob({ sources: [0, 0, 0], charges: [1] }))).potential;
      }`;
    writeFileSync(join(cwd, "typed.ts"), program);
    await node(
      join(root, "node_modules", "typescript", "bin", "tsc"),
      "--strict",
      "--module",
      "nodenext",
      "typed.ts",
    );
    const isEmpty = "([name, value]) => name !== 'use' && Object.keys(value).length === 0";
    const { stdout } = await node(
      "-e",
      `import("./typed.js").then((all) => console.log(Object.entries(all).filter(${isEmpty})))`,
    );
    expect(stdout).toBe("[]\n");
  });

  return { cwd, node, farfield };
}

describe.skipIf(!isFull)("from the tarball", () => {
  const { cwd, node, farfield } = installation("tarball", () => join(folder, tarball.filename));

  test("it carries the C source, and no tests or other people's packages", () => {
    const paths = tarball.files.map(({ path }) => path);
    expect(paths).toContain("node_modules/@farfield/simd/native/addon.c");
    const stray = /(^|\/)(test|src)\/|sanitized|node_modules\/(?!@farfield\/)/;
    expect(paths.filter((path) => stray.test(path))).toEqual([]);
  });

  test("internal entries are closed, and importing loads no Redis client", async () => {
    const script = `
      import { createRequire } from "node:module";
      import * as farfield from "farfield";
      ${subpaths.map((subpath) => `import "${subpath}";`).join("\n")}
      const loaded = Object.keys(createRequire(import.meta.url).cache).filter((path) => /redis|bullmq/.test(path));
      const internal = await import("farfield/fmm/internal").catch(({ code }) => code);
      console.log(JSON.stringify({ names: Object.keys(farfield), loaded, internal }));`;
    expect(JSON.parse((await node("--input-type=module", "-e", script)).stdout)).toEqual({
      names: ["FarfieldError", "cluster", "readCurves", "threads"],
      loaded: [],
      internal: "ERR_PACKAGE_PATH_NOT_EXPORTED",
    });
  });

  test("its worker, under a path with a space, completes a run of the checkout's command", async () => {
    const workerCommand = [join(cwd, "node_modules", ".bin", "farfield"), "worker"];
    const bed = await Testbed.start({ workers: 1, workerCommand });
    onTestFinished(() => bed.close());
    const facts = await commandIn(cwd).json(`sum cube.npy --eps 1e-3 --redis ${bed.address.redis}`);
    expect(facts).toMatchObject({ points: 80000, threads: 0, check: { ok: true } });
  });

  test("a binary that does not load means the slow path, until doctor --build replaces it", async () => {
    const build = join(cwd, "node_modules", "farfield", "node_modules", "@farfield", "simd", "build");
    rmSync(build, { recursive: true });
    mkdirSync(build);
    writeFileSync(join(build, `${process.platform}-${process.arch}.node`), "built for another machine");
    writeFileSync(join(cwd, "pair.txt"), "0 0 0 1\n2 0 0 -3\n");
    expect((await succeed(farfield("sum pair.txt"))).stderr).toMatch(/slow JavaScript path.*doctor --build/);
    expect(await farfield("doctor --build", noCompiler)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("compiler"),
    });
    expect(JSON.parse((await succeed(farfield("doctor --build --json"))).stdout).simd).not.toBe("js");
    expect((await succeed(farfield("sum pair.txt"))).stderr).toBe("");
  });
});

describe.skipIf(!isFull)("from the tarball, with no C compiler", () => {
  installation("no compiler", () => join(folder, tarball.filename), noCompiler);
});

describe.skipIf(!isFull)("from a git URL, at the last commit", () => {
  installation("git", () => `git+${pathToFileURL(root)}`);
});

test("the lock file names no registry", () => {
  const { packages } = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));
  expect(Object.values(packages).filter(({ resolved }) => resolved?.includes("://"))).toEqual([]);
});
