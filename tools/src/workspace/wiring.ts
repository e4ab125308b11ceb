import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { layers, packageOf, SCOPE } from "./layers.js";
import { readJson, root, type Manifest, type Workspace } from "./workspaces.js";

type Json = string | boolean | readonly Json[] | { readonly [key: string]: Json };

/** What each file must hold, by its path: the whole text, or JSON to be merged into what is there. */
export type Wiring = Map<string, Json>;

function manifestOf(workspace: Workspace, siblings: readonly Workspace[], version: string): Json {
  const { name, path } = workspace;
  const devDependencies = Object.fromEntries(siblings.map((sibling) => [SCOPE + sibling.name, version]));
  const exports: Record<string, string> = {};
  if (existsSync(join(root, path, "src/index.ts"))) exports["."] = "./dist/index.js";
  if (existsSync(join(root, path, "src/internal.ts"))) exports["./internal"] = "./dist/internal.js";
  return {
    name: SCOPE + name,
    version,
    private: true,
    license: "MIT",
    type: "module",
    ...(name === "tools" ? {} : { exports, files: ["dist"] }),
    scripts: { build: name === "tools" ? "tsc -b" : "tsc -b && node ../../tools/setup/bundle.js" },
    devDependencies,
  };
}

/** The manifests, compiler projects and subpath files that the workspaces' folders and imports call for. */
export function wiringOf(workspaces: readonly Workspace[]): Wiring {
  const version = readJson<Manifest>("package.json")?.version ?? "";
  const wiring: Wiring = new Map();
  for (const workspace of workspaces) {
    const { path, imports } = workspace;
    const imported = new Set(imports.map(({ specifier }) => packageOf(specifier)));
    const siblings = workspaces.filter(({ name }) => imported.has(SCOPE + name));
    wiring.set(`${path}/package.json`, manifestOf(workspace, siblings, version));
    wiring.set(`${path}/tsconfig.json`, {
      extends: posix.relative(path, "tsconfig.base.json"),
      references: siblings.map((sibling) => ({ path: posix.relative(path, sibling.path) })),
    });
  }

  const shipped = workspaces.map(({ name }) => name).filter((name) => name !== "tools");
  const subpaths = shipped.filter((name) => !layers[name]?.hidden);
  wiring.set("package.json", {
    exports: Object.fromEntries(subpaths.map((name) => [`./${name}`, `./exports/${name}.js`])),
    dependencies: Object.fromEntries(shipped.map((name) => [SCOPE + name, version])),
    bundleDependencies: shipped.map((name) => SCOPE + name),
  });
  wiring.set("tsconfig.json", { references: workspaces.map(({ path }) => ({ path })) });
  // An export target may not point into node_modules, where the bundled workspaces are.
  for (const name of subpaths) {
    for (const extension of ["js", "d.ts"]) {
      wiring.set(`exports/${name}.${extension}`, `export * from "${SCOPE}${name}";\n`);
    }
  }
  return wiring;
}

/** `present` with whatever it lacks of `wanted`. Nothing is removed or overwritten, so hand edits last. */
export function merge(present: unknown, wanted: Json): unknown {
  if (present === undefined) return wanted;
  if (typeof wanted !== "object" || typeof present !== "object") return present;
  if (Array.isArray(present)) {
    const known = new Set(present.map((item) => JSON.stringify(item)));
    return [...(present as Json[]), ...(wanted as Json[]).filter((item) => !known.has(JSON.stringify(item)))];
  }
  const merged: Record<string, unknown> = { ...present };
  for (const [key, value] of Object.entries(wanted)) merged[key] = merge(merged[key], value);
  return merged;
}

/** The new text of each file that lacks some of its wiring. */
export function missingWiring(workspaces: readonly Workspace[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [path, wanted] of wiringOf(workspaces)) {
    if (typeof wanted === "string") {
      if (!existsSync(join(root, path))) texts.set(path, wanted);
      continue;
    }
    const present = readJson(path);
    const merged = merge(present, wanted);
    if (JSON.stringify(merged) !== JSON.stringify(present)) texts.set(path, JSON.stringify(merged));
  }
  return texts;
}
