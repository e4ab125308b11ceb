import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "@farfield/core/internal";
import { expect, test } from "vitest";
import { mutate } from "../packages/formats/test/mutate.js";
import { commandHere } from "./in-process.js";
import { isFull, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run } = commandHere(folder);
writeFileSync(join(folder, "a.xyz"), "1\n\nC 0 0 0 1\n".repeat(3));

const yaml = `- &first
  command: sum
  input: "*.xyz"
  frames: { from: 1, to: 3, step: 2 }
  sweep: { eps: [1e-3, 1e-9] }
  options: { output: "{stem}-{frame}-{eps}.npy", charges: { C: -0.5 } }
- <<: *first
  frames: all
  options: { kernel: helmholtz, wavenumber: 2+1i }
`;
const json = JSON.stringify([{ command: "solve", input: ["a.mtx"], options: { transpose: true } }]);
writeFileSync(join(folder, "clean.json"), json);

test.each([
  ["list.yaml", yaml, "batch list.yaml"],
  ["list.json", json, "batch list.json"],
  [
    "old.json",
    readFileSync(new URL("fixtures/manifest-format-1.json", import.meta.url)),
    "batch clean.json -o old.json",
  ],
])("a damaged %s is planned, or refused by its name", async (name, content, command) => {
  const random = seededRandom(content.length);
  const plan = (bytes) => {
    writeFileSync(join(folder, name), bytes);
    return run(`${command} --dry-run`);
  };
  expect(await plan(content)).toMatchObject({ status: 0 });
  for (let trial = 0; trial < (isFull ? 300 : 20); trial++) {
    const bytes = mutate(Buffer.from(content), random);
    const { status, stderr } = await plan(bytes);
    if (status === 0) continue;
    expect([status, stderr], bytes.toString()).toEqual([2, expect.stringContaining(name)]);
  }
});
