import { describe, expect, test } from "vitest";
import { brokenRule } from "../src/workspace/layers.js";
import { merge } from "../src/workspace/wiring.js";
import { readWorkspaces } from "../src/workspace/workspaces.js";

const names = ["core", "simd", "formats", "runtime", "tree", "fmm", "factorization", "orchestrator", "stray"];
const all = names.map((name) => ({ name, entries: [".", "./internal"], nodeOnlyFiles: ["src/loader.ts"] }));
const judge = (name, specifier, file = "src/a.ts") =>
  brokenRule(all[names.indexOf(name)], { file, specifier }, all);

describe("the layer check", () => {
  test.each([
    ["fmm", "@farfield/tree"],
    ["fmm", "@farfield/core/internal"],
    ["fmm", "../b.js", "src/passes/a.ts"],
    ["orchestrator", "@farfield/runtime"],
    ["formats", "node:fs"],
    ["simd", "node:module", "src/loader.ts"],
  ])("lets %s import %s", (...found) => {
    expect(judge(...found)).toBeUndefined();
  });

  test.each([
    ["tree", "@farfield/fmm", /row 3 may not import row 5/],
    ["fmm", "@farfield/factorization", /row 5 may not import row 5/],
    ["fmm", "@farfield/formats", /only the orchestrator/],
    ["fmm", "@farfield/runtime", /only the orchestrator/],
    ["fmm", "@farfield/tree/dist/morton.js", /no entry point/],
    ["fmm", "../../tree/src/morton.js", /inside src/],
    ["fmm", "farfield/tree", /root package/],
    ["fmm", "node:fs", /no module of Node/],
    ["core", "fs", /no module of Node/],
    ["simd", "node:module", /no module of Node/],
    ["stray", "@farfield/core", /no row/],
  ])("stops %s importing %s", (name, specifier, rule) => {
    expect(judge(name, specifier)).toMatch(rule);
  });

  test("sees static, type-only and lazy imports", () => {
    const { imports } = readWorkspaces().find(({ name }) => name === "orchestrator");
    expect(imports).toContainEqual({ file: "src/command/program.ts", specifier: "commander" });
    expect(imports).toContainEqual({ file: "src/command/sum/program.ts", specifier: "./run.js" });
    expect(imports).toContainEqual({ file: "src/command/shared/progress.ts", specifier: "@farfield/core" });
  });
});

test("wiring adds what a manifest lacks and keeps the rest", () => {
  const present = {
    files: ["native", "dist"],
    exports: { ".": { node: "./a.js" } },
    references: [{ path: "a" }],
  };
  const wanted = {
    files: ["dist"],
    exports: { ".": "./b.js", "./c": "./c.js" },
    references: [{ path: "b" }],
  };
  expect(merge(present, wanted)).toEqual({
    files: ["native", "dist"],
    exports: { ".": { node: "./a.js" }, "./c": "./c.js" },
    references: [{ path: "a" }, { path: "b" }],
  });
});
