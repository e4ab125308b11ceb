// `npm run layers`: fails if an import breaks the layering, or if an installed package could not resolve it.
import { isBuiltin } from "node:module";
import { brokenRule, packageOf, SCOPE, type Import } from "./layers.js";
import { missingWiring } from "./wiring.js";
import { readJson, readWorkspaces, type Manifest, type Workspace } from "./workspaces.js";

const workspaces = readWorkspaces();
const dependencies = readJson<Manifest>("package.json")?.dependencies ?? {};

/** Workspaces are bundled without their own dependencies, so the root must list what they need to run. */
function unlisted(from: Workspace, { specifier }: Import): string | undefined {
  const isThirdParty = !/^[.#]/.test(specifier) && !specifier.startsWith(SCOPE) && !isBuiltin(specifier);
  if (!isThirdParty || from.name === "tools" || packageOf(specifier) in dependencies) return undefined;
  return "it is not in the root's dependencies";
}

const problems: string[] = [];
for (const workspace of workspaces) {
  for (const found of workspace.imports) {
    const rule = brokenRule(workspace, found, workspaces) ?? unlisted(workspace, found);
    if (rule !== undefined)
      problems.push(`${workspace.path}/${found.file} imports ${found.specifier}: ${rule}`);
  }
}
for (const path of missingWiring(workspaces).keys())
  problems.push(`${path} is out of date: run npm run sync`);

if (problems.length > 0) {
  console.error(problems.join("\n"));
  process.exitCode = 1;
} else {
  console.log(`All ${workspaces.length} workspaces keep to their layers.`);
}
