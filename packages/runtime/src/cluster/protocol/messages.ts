// What orchestrators and workers say to each other. Everything read from Redis is checked against these.
import type { ErrorCode } from "@farfield/core";
import { z } from "zod";
import { BLOB, ID } from "./names.js";

export const PROTOCOL = 1;
/** The most characters of JSON in a message to a worker. */
export const LARGEST_MESSAGE = 2 ** 16;

const id = z.string().regex(ID);
const count = z.int().min(0);
const word = z.string().max(200);

/** A value's checksum, and its encoded bytes or where they are. A resident value has only the checksum. */
const piece = z.object({
  checksum: word,
  inline: z.string().optional(),
  span: z.object({ blob: z.string().regex(BLOB), offset: count, length: count.max(2 ** 32) }).optional(),
});

/** The values behind the handles in a call's input. `keep` advises a worker that a stored one has further readers. */
export const readsSchema = z.array(piece.extend({ name: word, keep: z.boolean().optional() }));

/** The part of an order that every version keeps, so that a worker can say why it refuses the rest. */
export const envelopeSchema = z.object({ protocol: z.number(), id: word, run: id, replyTo: id });

const orderSchema = envelopeSchema.extend({
  kind: z.literal("order"),
  build: word,
  instructionSet: word,
  task: word,
  call: count,
  fingerprint: word,
  input: piece,
  reads: piece,
  expirySeconds: z.number().positive().max(1e9),
  journaled: z.boolean(),
  /** Values to forget first, which saves a release. */
  forget: z.array(word).optional(),
});

/** Tells a worker to stop some orders and to forget some resident values. */
const releaseSchema = z.object({
  protocol: z.number(),
  kind: z.literal("release"),
  run: id,
  orders: z.array(word),
  values: z.array(word),
});

export const messageSchema = z.discriminatedUnion("kind", [orderSchema, releaseSchema]);

export const receiptSchema = z.object({
  /** The build and the instruction set that made it. */
  maker: word,
  /** A checksum of the task's name, its literal input and the names of what it read. */
  fingerprint: word,
  /** Who holds the resident outputs. A supply has no worker. */
  worker: id.optional(),
  /** For each output its items, or itself alone if it is not a list. */
  outputs: z.array(z.array(piece)),
});

const outcomeSchema = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("done"),
    receipt: receiptSchema,
    seconds: z.number(),
    // For a trace.
    start: z.number(),
    thread: count,
    peakBytes: count,
  }),
  // These reads were missing or damaged. If there are none, the order's own input was.
  z.object({ kind: z.literal("lost"), reads: z.array(count) }),
  z.object({
    kind: z.literal("failed"),
    code: word.transform((code) => code as ErrorCode),
    message: z.string(),
  }),
  z.object({ kind: z.literal("declined"), reason: z.string() }),
]);

export const reportSchema = z.object({ order: word, outcome: outcomeSchema });

/** How a worker presents itself. Later versions may add fields, and keep these. */
export const cardSchema = z.object({
  id,
  protocol: z.number(),
  build: word,
  instructionSets: z.array(word),
  host: z.string(),
  pid: count,
  threads: count.min(1),
  lockSeconds: z.number(),
  /** Orders in hand. */
  busy: count,
  /** Orders done since it started. */
  finished: count,
  residentBytes: count,
  /** All the memory of its process. */
  memoryBytes: count,
});

export type Piece = z.infer<typeof piece>;
export type Span = NonNullable<Piece["span"]>;
export type Order = z.infer<typeof orderSchema>;
export type Release = z.infer<typeof releaseSchema>;
export type Receipt = z.infer<typeof receiptSchema>;
export type Outcome = z.infer<typeof outcomeSchema>;
export type Card = z.infer<typeof cardSchema>;

/** What a run pins, so that its bits do not depend on who computes them. */
export interface Pin {
  readonly build: string;
  readonly instructionSet: string;
}

export function makerOf(pin: Pin): string {
  return `${pin.build} ${pin.instructionSet}`;
}

/** Why a worker cannot take part in a run, if it cannot. */
export function mismatch(
  worker: Pick<Card, "protocol" | "build" | "instructionSets">,
  run: Pin,
): string | undefined {
  if (worker.protocol !== PROTOCOL) return `it speaks protocol ${worker.protocol}, not ${PROTOCOL}`;
  if (worker.build !== run.build) return `it runs build ${worker.build}, not ${run.build}`;
  if (worker.instructionSets.includes(run.instructionSet)) return undefined;
  const offered = worker.instructionSets.join(", ");
  return `it offers ${offered}, and the run uses ${run.instructionSet} (see FARFIELD_SIMD)`;
}

/** The text's value, or `undefined` if it is absent, not JSON, or not of that shape. */
export function parseJson<T>(schema: z.ZodType<T>, text: string | null | undefined): T | undefined {
  try {
    return schema.parse(JSON.parse(text ?? ""));
  } catch {
    return undefined;
  }
}
