import type { Encoded } from "../protocol/codec.js";
import type { Span } from "../protocol/messages.js";

/** A span, and the memory that holds it or is to receive it. */
export interface Extent {
  readonly span: Span;
  readonly bytes: Uint8Array;
}

/** One run's part of a store. A blob always has the same bytes, so writing it again, even at once, is harmless. */
export interface RunStore {
  /** Makes it if need be, and puts off its expiry. */
  renew(): Promise<void>;
  /** Whether the run's orchestrator has made it in this very store. */
  exists(): Promise<boolean>;
  /** Stores a blob, which the spans cover in order. */
  write(parts: Encoded, spans: readonly Span[]): Promise<void>;
  /** Fills in what it finds. What is missing shows in the checksum, as damage does. */
  read(extents: readonly Extent[]): Promise<void>;
  /** Removes a blob, which the spans cover. */
  remove(spans: readonly Span[]): Promise<void>;
  destroy(): Promise<void>;
}

/** Where the arrays of runs pass between processes. */
export interface Store {
  /** The directory or the servers, with no passwords. */
  readonly names: readonly string[];
  forRun(run: string, expirySeconds: number): RunStore;
}
