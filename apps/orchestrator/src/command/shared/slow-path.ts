import { activeInstructionSet, addonProblem } from "@farfield/simd";
import { warn } from "./report.js";

/** Why this process computes in plain JavaScript and how to stop that, unless it does not or was asked to. */
export function slowPathAdvice(): string | undefined {
  if (activeInstructionSet() !== "js" || process.env.FARFIELD_SIMD === "js") return undefined;
  return (
    `running on the slow JavaScript path: ${addonProblem()}. ` +
    "To leave it, install a C compiler (gcc or clang) and run: farfield doctor --build"
  );
}

export function warnOfSlowPath(): void {
  const advice = slowPathAdvice();
  if (advice !== undefined) warn(advice);
}
