import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { promisedBy } from "./pages.js";
import { execute, root, succeed, temporaryFolder } from "./support.js";

const workspaces = ["packages", "apps"].flatMap((folder) =>
  readdirSync(join(root, folder)).map((name) => `${folder}/${name}`),
);
const readmeOf = (workspace) => readFileSync(join(root, workspace, "README.md"), "utf8");
const exampleOf = (workspace) => /^```js\n(.*?)^```$/ms.exec(readmeOf(workspace))[1];

const cwd = temporaryFolder();
// Only a file in the repository can import its packages by name.
mkdirSync(join(root, ".cache"), { recursive: true });
const modules = mkdtempSync(join(root, ".cache", "readmes-"));
afterAll(() => rmSync(modules, { recursive: true }));

let printed;

// One process runs them all, so that each package is loaded once.
beforeAll(async () => {
  const steps = workspaces.map((workspace) => {
    const file = join(modules, `${workspace.replace("/", "-")}.js`);
    writeFileSync(file, exampleOf(workspace));
    return `await import(${JSON.stringify(pathToFileURL(file))}); console.log("---");`;
  });
  writeFileSync(join(modules, "all.js"), steps.join("\n"));
  const { stdout } = await succeed(execute(process.execPath, [join(modules, "all.js")], { cwd }));
  printed = stdout.split("---\n");
});

test.each(workspaces)("the README of %s fits a screen, and prints what it says", (workspace) => {
  const readme = readmeOf(workspace);
  expect(readme.split("\n").length).toBeLessThan(35);

  const promised = promisedBy(exampleOf(workspace));
  expect(promised).not.toEqual([]);
  expect(printed[workspaces.indexOf(workspace)]).toBe(`${promised.join("\n")}\n`);
});
