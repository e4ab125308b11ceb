import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A folder that lasts as long as the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "farfield test "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A file in which the toy tasks note their starts and ends. */
export function taskLog() {
  const path = join(scratchFolder(), "tasks.log");
  function read(wanted: "start" | "end") {
    const lines = existsSync(path) ? readFileSync(path, "utf8").split("\n") : [];
    const fields = lines.map((line) => line.split(" ")).filter(([event]) => event === wanted);
    return fields.map(([, task, at, pid]) => ({ task, at: Number(at), pid: Number(pid) }));
  }
  return { path, starts: () => read("start"), ends: () => read("end") };
}
