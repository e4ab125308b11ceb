import { isBuiltin } from "node:module";
import { posix } from "node:path";

interface Layer {
  /** A package imports only from lower rows. */
  readonly row: number;
  /** It may use Node's own modules. The numerical packages may not, so that they bundle for a browser. */
  readonly usesNode?: boolean;
  /** Only the orchestrator and the tools import it. */
  readonly forOrchestrator?: boolean;
  /** It is no subpath of the root package. */
  readonly hidden?: boolean;
}

const ORCHESTRATOR_ROW = 7;

export const layers: Readonly<Record<string, Layer | undefined>> = {
  tools: { row: 8, usesNode: true, hidden: true },
  orchestrator: { row: ORCHESTRATOR_ROW, usesNode: true, hidden: true },
  boundary: { row: 6 },
  multiscale: { row: 6 },
  fmm: { row: 5 },
  factorization: { row: 5 },
  wavelets: { row: 5 },
  expansions: { row: 4 },
  tree: { row: 3 },
  quadrature: { row: 3 },
  linalg: { row: 2 },
  special: { row: 1 },
  simd: { row: 1, hidden: true },
  runtime: { row: 1, usesNode: true, forOrchestrator: true, hidden: true },
  formats: { row: 1, usesNode: true, forOrchestrator: true, hidden: true },
  core: { row: 0, hidden: true },
};

export const SCOPE = "@farfield/";

/** What the rules need to know of a workspace. */
export interface Boundary {
  /** Its name without the scope. */
  readonly name: string;
  /** The keys of its `exports`. */
  readonly entries: readonly string[];
  /** The source files that it maps only under the `node` condition, and that a browser therefore never loads. */
  readonly nodeOnlyFiles: readonly string[];
}

export interface Import {
  /** The importing file, relative to its workspace. */
  readonly file: string;
  readonly specifier: string;
}

/** The package that a bare specifier names. */
export function packageOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

/** The rule that an import breaks, if any. */
export function brokenRule(
  from: Boundary,
  { file, specifier }: Import,
  all: readonly Boundary[],
): string | undefined {
  const layer = layers[from.name];
  if (layer === undefined) return `${from.name} has no row in the table of layers`;
  if (specifier.startsWith(".") || specifier.startsWith("/")) {
    const staysInside = posix.join(posix.dirname(file), specifier).startsWith("src/");
    return staysInside ? undefined : "a relative import must stay inside src";
  }
  if (isBuiltin(specifier)) {
    const isAllowed = layer.usesNode || from.nodeOnlyFiles.includes(file);
    return isAllowed ? undefined : "a numerical package imports no module of Node";
  }
  if (packageOf(specifier) === "farfield") return "the root package is above every workspace";
  if (!specifier.startsWith(SCOPE)) return undefined;

  const name = packageOf(specifier).slice(SCOPE.length);
  const target = all.find((workspace) => workspace.name === name);
  const targetLayer = layers[name];
  if (target === undefined || targetLayer === undefined) return `${name} is no workspace with a row`;
  if (targetLayer.row >= layer.row) return `row ${layer.row} may not import row ${targetLayer.row}`;
  if (targetLayer.forOrchestrator && layer.row < ORCHESTRATOR_ROW)
    return `only the orchestrator imports ${name}`;
  const entry = `.${specifier.slice(packageOf(specifier).length)}`;
  return target.entries.includes(entry) ? undefined : `that is no entry point of ${name}`;
}
