import { constants } from "node:fs";
import { mkdir, open, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { FarfieldError } from "@farfield/core";
import { Semaphore } from "../../async/semaphore.js";
import { ignore } from "../../async/timing.js";
import { messageOf } from "../../runner/failure.js";
import { ByteReader, LARGEST_STEP, lengthOf, type Encoded } from "../protocol/codec.js";
import type { Span } from "../protocol/messages.js";
import { BLOB, ID, PREFIX } from "../protocol/names.js";
import type { Extent, RunStore, Store } from "./store.js";

/** The file that says how many seconds after its last change the run's folder expires. */
const MARK = "expiry";
/** The life of a folder whose mark cannot be read. */
const DAY = 86_400;

/** The most bytes that are gathered from a blob's parts for one write. */
const WRITTEN_AT_ONCE = 2 ** 23;

const openFiles = new Semaphore(16);

function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === "ENOENT";
}

async function explained<T>(directory: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw new FarfieldError("CLUSTER_UNAVAILABLE", `the store ${directory} failed: ${messageOf(error)}`);
  }
}

/** Writes over the file in place, since others may be reading the same bytes from it. */
async function overwrite(path: string, parts: Encoded): Promise<void> {
  const file = await open(path, constants.O_WRONLY | constants.O_CREAT);
  try {
    const reader = new ByteReader(parts);
    const length = lengthOf(parts);
    for (let offset = 0; offset < length; offset += WRITTEN_AT_ONCE) {
      const bytes = reader.read(offset, Math.min(length - offset, WRITTEN_AT_ONCE));
      for (let at = 0; at < bytes.length;) at += (await file.write(bytes, at)).bytesWritten;
    }
  } finally {
    await file.close();
  }
}

async function readInto(bytes: Uint8Array, path: string, offset: number): Promise<void> {
  const file = await open(path);
  try {
    for (let at = 0; at < bytes.length;) {
      const { bytesRead } = await file.read(
        bytes,
        at,
        Math.min(bytes.length - at, LARGEST_STEP),
        offset + at,
      );
      if (bytesRead === 0) return;
      at += bytesRead;
    }
  } finally {
    await file.close();
  }
}

/** A folder for the run, with a file for each blob. */
class DirectoryRunStore implements RunStore {
  readonly #directory: string;
  readonly #folder: string;
  readonly #expirySeconds: number;

  constructor(directory: string, run: string, expirySeconds: number) {
    if (!ID.test(run)) throw new FarfieldError("INVALID_ARGUMENT", "a run's id is malformed");
    this.#directory = directory;
    this.#folder = join(directory, `${PREFIX}-${run}`);
    this.#expirySeconds = expirySeconds;
  }

  async renew(): Promise<void> {
    await explained(this.#directory, mkdir(this.#folder, { recursive: true }));
    await explained(this.#directory, writeFile(join(this.#folder, MARK), String(this.#expirySeconds)));
  }

  async exists(): Promise<boolean> {
    return (await stat(join(this.#folder, MARK)).catch(ignore)) !== undefined;
  }

  write(parts: Encoded, spans: readonly Span[]): Promise<void> {
    return this.#withFile(spans[0], (path) => overwrite(path, parts));
  }

  async read(extents: readonly Extent[]): Promise<void> {
    const readOne = ({ span, bytes }: Extent): Promise<void> =>
      this.#withFile(span, (path) =>
        readInto(bytes, path, span.offset).catch((error: unknown) => {
          if (!isMissing(error)) throw error;
        }),
      );
    await Promise.all(extents.map(readOne));
  }

  remove(spans: readonly Span[]): Promise<void> {
    return this.#withFile(spans[0], (path) => rm(path, { force: true }));
  }

  destroy(): Promise<void> {
    return explained(this.#directory, rm(this.#folder, { recursive: true, force: true, maxRetries: 3 }));
  }

  async #withFile({ blob }: Span, use: (path: string) => Promise<void>): Promise<void> {
    if (!BLOB.test(blob)) throw new FarfieldError("INVALID_ARGUMENT", "a blob's name is malformed");
    await explained(
      this.#directory,
      openFiles.run(() => use(join(this.#folder, blob))),
    );
  }
}

async function removeIfExpired(folder: string): Promise<void> {
  const mark = join(folder, MARK);
  const life = Number(await readFile(mark, "utf8").catch(ignore)) || DAY;
  const { mtimeMs } = await stat(mark).catch(() => stat(folder));
  if (Date.now() > mtimeMs + 1000 * life) await rm(folder, { recursive: true, force: true });
}

/** Makes the directory if need be, and removes the folders of runs that were abandoned and have expired. */
export async function directoryStore(directory: string): Promise<Store> {
  await explained(directory, mkdir(directory, { recursive: true }));
  for (const name of await explained(directory, readdir(directory))) {
    const isRun = name.startsWith(`${PREFIX}-`) && ID.test(name.slice(PREFIX.length + 1));
    // It may be another user's, or another process may be removing it too.
    if (isRun) await removeIfExpired(join(directory, name)).catch(ignore);
  }
  return {
    names: [directory],
    forRun: (run, expirySeconds) => new DirectoryRunStore(directory, run, expirySeconds),
  };
}
