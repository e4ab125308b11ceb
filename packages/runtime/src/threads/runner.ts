import type { Runner } from "@farfield/core";
import { checkInteger } from "@farfield/core/internal";
import { createRunner } from "../runner.js";
import { MOST_THREADS, ThreadPool } from "./pool.js";
import { ThreadSession } from "./session.js";
import type { ThreadOptions } from "./thread.js";

/** Starts `count` worker threads. While idle, they do not keep the process alive. */
export async function threadRunner(options: ThreadOptions & { readonly count: number }): Promise<Runner> {
  const pool = new ThreadPool(checkInteger("count", options.count, 1, MOST_THREADS), options);
  await pool.start();
  return createRunner({ openSession: () => new ThreadSession(pool), close: () => pool.close() });
}
