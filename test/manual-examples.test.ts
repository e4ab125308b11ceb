// Each page's `sh` and `js` blocks run in order, in an empty project that has Farfield installed. After its language, a
// block may say `file=NAME`, to be saved and not run, or `needs=WHAT`, if it needs what this test does not set up.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { docs, nodesOf, promisedBy } from "./pages.js";
import { bin, execute, isFull, root, succeed, temporaryFolder } from "./support.js";

const home = temporaryFolder();
const commands = join(home, "node_modules", ".bin");
mkdirSync(commands, { recursive: true });
symlinkSync(root, join(home, "node_modules", "farfield"));
symlinkSync(bin, join(commands, "farfield"));
writeFileSync(join(home, "package.json"), JSON.stringify({ type: "module" }));
const env = { PATH: commands + delimiter + process.env.PATH, FARFIELD_REDIS: undefined };

const blocksOf = (page) => nodesOf(page, "code").filter(({ meta }) => !meta?.startsWith("needs="));
const isRun = ({ lang, meta }) => !meta && (lang === "js" || lang === "sh");

async function runBlock({ lang, meta, value }, cwd) {
  if (meta) return writeFileSync(join(cwd, /^file=(.+)/.exec(meta)[1]), `${value}\n`);
  if (lang === "sh") await succeed(execute("bash", ["-ec", value], { cwd, env }));
  if (lang !== "js") return;
  writeFileSync(join(cwd, "example.js"), value);
  const { stdout } = await succeed(execute(process.execPath, ["example.js"], { cwd, env }));
  const promised = promisedBy(value);
  expect(
    stdout.split("\n").filter((line) => promised.includes(line)),
    stdout,
  ).toEqual(promised);
}

for (const page of ["README.md", ...docs].filter((path) => blocksOf(path).some(isRun))) {
  test.runIf(isFull)(`the examples of ${page} run`, async () => {
    const cwd = join(home, page.replace("/", "-"));
    mkdirSync(cwd);
    for (const block of blocksOf(page)) await runBlock(block, cwd);
  });
}
