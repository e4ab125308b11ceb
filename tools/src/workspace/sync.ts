// `npm run sync`: wires up a new package, or a new import between packages, from the source alone.
import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { missingWiring } from "./wiring.js";
import { readWorkspaces, root } from "./workspaces.js";

const texts = missingWiring(readWorkspaces());
for (const [path, text] of texts) {
  const filepath = join(root, path);
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  console.log(`Wrote ${path}`);
}
// This links new workspaces and brings the lock file up to date.
if (texts.size > 0)
  execSync("npm install --ignore-scripts --loglevel=error", { cwd: root, stdio: "inherit" });
