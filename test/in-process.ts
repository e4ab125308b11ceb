import { vi } from "vitest";
import { main } from "../apps/orchestrator/dist/command/main.js";
import { succeed } from "./support.js";

/** As `commandIn`, but in this process, which spares each run half a second of start-up. One may run at a time. */
export function commandHere(cwd) {
  async function run(line) {
    const printed = { stdout: "", stderr: "" };
    const spies = [
      vi.spyOn(console, "log").mockImplementation((text) => (printed.stdout += `${text}\n`)),
      vi.spyOn(console, "error").mockImplementation((text) => (printed.stderr += `${text}\n`)),
      vi.spyOn(process.stderr, "write").mockImplementation((text) => Boolean((printed.stderr += text))),
    ];
    const before = process.cwd();
    process.chdir(cwd);
    try {
      return { status: await main(line.split(" ")), ...printed };
    } finally {
      process.chdir(before);
      for (const spy of spies) spy.mockRestore();
    }
  }
  const json = async (line) => JSON.parse((await succeed(run(`${line} --json`))).stdout);
  return { run, json };
}
