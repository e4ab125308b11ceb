import * as fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type * as Zlib from "node:zlib";
import { FarfieldError } from "@farfield/core";
import { systemCause } from "../messages.js";
import { extensionOf } from "./extension.js";

/** A file that appears whole or not at all. A failure aborts it. */
export interface Output {
  write(bytes: Uint8Array): void;
  commit(): void;
  /** Removes what was written. Does nothing after `commit` or another `abort`. */
  abort(): void;
}

/** Follows symbolic links, dangling ones too, so that the link stays and its target is replaced. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

/** Writes beside the target and renames at the end, since a rename within a directory is atomic. */
class AtomicFile implements Output {
  private target = "";
  private temporary: string | undefined;
  private descriptor: number | undefined;

  constructor(private readonly path: string) {
    this.attempt(() => {
      if (path.endsWith("/")) throw new Error("it names a directory");
      const old = fs.statSync(path, { throwIfNoEntry: false });
      if (old && !old.isFile())
        throw new Error(old.isDirectory() ? "it is a directory" : "it is not a regular file");
      if (old) fs.accessSync(path, fs.constants.W_OK);
      this.target = followLinks(path);
      const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
      const temporary = join(fs.realpathSync.native(dirname(this.target)), `.farfield-${unique}.part`);
      this.descriptor = fs.openSync(temporary, "wx");
      this.temporary = temporary;
      process.on("exit", this.abort);
      if (old) fs.fchmodSync(this.descriptor, old.mode & 0o777);
    });
  }

  write(bytes: Uint8Array): void {
    const descriptor = this.openDescriptor();
    this.attempt(() => fs.writeFileSync(descriptor, bytes));
  }

  commit(): void {
    const descriptor = this.openDescriptor();
    this.descriptor = undefined;
    this.attempt(() => {
      fs.closeSync(descriptor);
      fs.renameSync(this.temporary as string, this.target);
    });
    this.temporary = undefined;
    process.off("exit", this.abort);
  }

  readonly abort = (): void => {
    const { descriptor, temporary } = this;
    this.descriptor = this.temporary = undefined;
    process.off("exit", this.abort);
    try {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    } catch {
      // A full disk may also fail the close, which must not hide the first error.
    }
    if (temporary !== undefined) fs.rmSync(temporary, { force: true });
  };

  private openDescriptor(): number {
    if (this.descriptor !== undefined) return this.descriptor;
    throw new FarfieldError("CLOSED", `${this.path} was already committed or aborted`);
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (cause) {
      this.abort();
      throw new FarfieldError("WRITE_FAILED", `${this.path}: cannot be written: ${systemCause(cause)}`, {
        cause,
      });
    }
  }
}

/**
 * Starts the file at `path`, and fails at once if it could not be written. If the name ends in ".gz", each
 * write becomes one gzip member (RFC 1952, section 2.2), so writes should be large.
 */
export function createOutput(path: string): Output {
  const file = new AtomicFile(path);
  if (!extensionOf(path).gzipped) return file;
  const { gzipSync } = createRequire(import.meta.url)("node:zlib") as typeof Zlib;
  return {
    // Digits of doubles have few repeats, so higher levels take much longer and gain little.
    write: (bytes) => file.write(gzipSync(bytes, { level: 1 })),
    commit: () => file.commit(),
    abort: file.abort,
  };
}

/** Writes a file that is already in memory, as {@link createOutput} does. */
export function writeWhole(path: string, contents: string | Uint8Array): void {
  const output = createOutput(path);
  output.write(typeof contents === "string" ? Buffer.from(contents) : contents);
  output.commit();
}
