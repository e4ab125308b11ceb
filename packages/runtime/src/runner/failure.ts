import { FarfieldError, type ErrorCode } from "@farfield/core";

/** An error as it travels between threads or machines. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A task's own `FarfieldError` keeps its code and message, as it would inline. */
export function toFailure(task: string, error: unknown): Failure {
  if (error instanceof FarfieldError) return { code: error.code, message: error.message };
  return { code: "TASK_FAILED", message: `task ${task} failed: ${messageOf(error)}` };
}

export function cancelled(cause?: unknown): FarfieldError {
  return new FarfieldError("CANCELLED", "the run was cancelled", { cause });
}
