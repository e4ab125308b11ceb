import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import type { Boundary, Import } from "./layers.js";

export const root = fileURLToPath(new URL("../../..", import.meta.url));

type Target = string | { readonly [condition: string]: Target };

/** The fields of a package.json that the tools read. */
export interface Manifest {
  readonly version?: string;
  readonly workspaces?: readonly string[];
  readonly exports?: Readonly<Record<string, Target>>;
  readonly imports?: Readonly<Record<string, Target>>;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
}

export interface Workspace extends Boundary {
  /** Its folder, relative to the root. */
  readonly path: string;
  readonly imports: readonly Import[];
}

/** The JSON in a file under the root, or undefined if there is no such file. */
export function readJson<T>(path: string): T | undefined {
  const file = join(root, path);
  return existsSync(file) ? (JSON.parse(readFileSync(file, "utf8")) as T) : undefined;
}

function importsUnder(path: string): Import[] {
  const names = readdirSync(join(root, path, "src"), { recursive: true, encoding: "utf8" });
  const files = names
    .filter((name) => name.endsWith(".ts"))
    .map((name) => posix.join("src", ...name.split(sep)));
  return files.flatMap((file) => {
    const { importedFiles } = ts.preProcessFile(readFileSync(join(root, path, file), "utf8"), true, true);
    return importedFiles.map(({ fileName }) => ({ file, specifier: fileName }));
  });
}

function nodeOnlyFiles(target: Target, isUnderNode = false): string[] {
  if (typeof target === "string")
    return isUnderNode ? [target.replace(/^\.\/dist\/(.*)\.js$/, "src/$1.ts")] : [];
  return Object.entries(target).flatMap(([key, inner]) =>
    nodeOnlyFiles(inner, isUnderNode || key === "node"),
  );
}

function foldersMatching(pattern: string): string[] {
  if (!pattern.endsWith("/*")) return [pattern];
  const parent = posix.dirname(pattern);
  return readdirSync(join(root, parent)).map((name) => posix.join(parent, name));
}

/** Every folder that the root's `workspaces` match and that holds source, with or without a package.json. */
export function readWorkspaces(): Workspace[] {
  const folders = (readJson<Manifest>("package.json")?.workspaces ?? []).flatMap(foldersMatching);
  return folders
    .filter((path) => existsSync(join(root, path, "src")))
    .map((path) => {
      const { exports = {}, imports = {} } = readJson<Manifest>(`${path}/package.json`) ?? {};
      return {
        name: posix.basename(path),
        path,
        entries: Object.keys(exports),
        nodeOnlyFiles: nodeOnlyFiles({ ...exports, ...imports }),
        imports: importsUnder(path),
      };
    });
}
