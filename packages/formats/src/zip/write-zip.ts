import { deflateRawSync } from "node:zlib";
import {
  crc32,
  DEFLATED,
  DIRECTORY_ENTRY,
  END,
  END_64,
  END_64_LOCATOR,
  LOCAL_HEADER,
  SEE_ZIP64,
  ZIP64_TAG,
} from "./records.js";

export interface ZipMember {
  readonly name: string;
  /** Called when the member's turn comes, so that only one is in memory. */
  readonly content: () => Uint8Array;
}

/** The version of the format that brought zip64. */
const VERSION = 45;
const UTF8_NAMES = 0x800;
/** 1980-01-01, the first date there is. A fixed one gives the same bytes every time. */
const DATE = 0x21;

function numbers(width: 2 | 4 | 8, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(width * values.length);
  values.forEach((value, k) => {
    if (width === 8) bytes.writeBigUInt64LE(BigInt(value), 8 * k);
    else bytes.writeUIntLE(value, width * k, width);
  });
  return bytes;
}

function zip64Field(...values: number[]): Buffer {
  return Buffer.concat([numbers(2, ZIP64_TAG, 8 * values.length), numbers(8, ...values)]);
}

/** The fields that a member's local header and its entry in the directory share. */
function description(name: Buffer, checksum: number, extra: Buffer): Buffer {
  return Buffer.concat([
    numbers(2, VERSION, UTF8_NAMES, DEFLATED, 0, DATE),
    numbers(4, checksum, SEE_ZIP64, SEE_ZIP64),
    numbers(2, name.length, extra.length),
  ]);
}

function endRecords(members: number, length: number, offset: number): Buffer {
  const shortCount = Math.min(members, 0xffff);
  return Buffer.concat([
    ...[numbers(4, END_64.signature), numbers(8, END_64.bytes - 12), numbers(2, VERSION, VERSION)],
    ...[numbers(4, 0, 0), numbers(8, members, members, length, offset)],
    ...[numbers(4, END_64_LOCATOR.signature, 0), numbers(8, offset + length), numbers(4, 1)],
    ...[numbers(4, END.signature), numbers(2, 0, 0, shortCount, shortCount)],
    ...[numbers(4, length, Math.min(offset, SEE_ZIP64)), numbers(2, 0)],
  ]);
}

/** Computed doubles shrink by a few percent at 30 MB/s, so a member whose middle hardly shrinks is left as it is. */
function deflate(content: Uint8Array): Uint8Array {
  const TRIAL_BYTES = 2 ** 16;
  const trial = content.subarray(content.length >>> 1).subarray(0, TRIAL_BYTES);
  const isFutile =
    trial.length === TRIAL_BYTES && deflateRawSync(trial, { level: 1 }).length > 0.9 * TRIAL_BYTES;
  return deflateRawSync(content, isFutile ? { level: 0, chunkSize: 2 ** 22 } : { level: 1 });
}

/** The bytes of a deflated archive. It is always zip64, so that small and huge archives take the same path. */
export function* encodeZip(members: readonly ZipMember[]): Generator<Uint8Array> {
  const entries: Buffer[] = [];
  let offset = 0;
  for (const member of members) {
    const name = Buffer.from(member.name);
    const content = member.content();
    const checksum = crc32(content);
    const stored = deflate(content);

    const sizes = zip64Field(content.length, stored.length);
    const header = Buffer.concat([
      numbers(4, LOCAL_HEADER.signature),
      description(name, checksum, sizes),
      name,
      sizes,
    ]);
    yield header;
    yield stored;

    const extra = zip64Field(content.length, stored.length, offset);
    const lead = [numbers(4, DIRECTORY_ENTRY.signature), numbers(2, VERSION)];
    const noCommentOrAttributes = Buffer.alloc(10);
    entries.push(
      ...lead,
      description(name, checksum, extra),
      noCommentOrAttributes,
      numbers(4, SEE_ZIP64),
      name,
      extra,
    );
    offset += header.length + stored.length;
  }
  const directory = Buffer.concat(entries);
  yield directory;
  yield endRecords(members.length, directory.length, offset);
}
