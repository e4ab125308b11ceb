// This is not left to fflate, which ignores checksums: it read an .npz with a flipped bit without complaint.
import { constants, inflateRawSync, type ZlibOptions } from "node:zlib";
import { GREATEST_EXPANSION } from "../io/gunzip.js";
import { readAll, readerOf, type Input, type ReadAt } from "../io/input.js";
import { checkMemory, limits } from "../limits.js";
import { invalidFile, quote, tooLarge } from "../messages.js";
import {
  crc32,
  DEFLATED,
  DIRECTORY_ENTRY,
  END,
  END_64,
  END_64_LOCATOR,
  LOCAL_HEADER,
  SEE_ZIP64,
  STORED,
  ZIP64_TAG,
} from "./records.js";

interface Member {
  readonly name: string;
  readonly encrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly storedSize: number;
  /** Where its local header is. */
  readonly offset: number;
}

/** A member's content, which can be read as long as the input is open. */
export interface ZipContent {
  readonly size: number;
  /** At least the first thousand bytes or so, with no check of the checksum. */
  readonly head: () => Buffer;
  readonly expand: () => Buffer;
}

const LONGEST_COMMENT = 0xffff;
const STORED_HEAD_BYTES = 2 ** 12;

function readSize64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}

/** The numbers of the zip64 field among a member's extra fields. */
function zip64Numbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== ZIP64_TAG) continue;
    const field = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: field.length >> 3 }, (_, k) => readSize64(field, 8 * k));
  }
  return [];
}

class ZipFile {
  constructor(
    private readonly path: string,
    private readonly length: number,
    private readonly readAt: ReadAt,
  ) {}

  *members(): Generator<Member> {
    const directory = this.directory();
    for (let at = 0; at < directory.length;) {
      const entry = directory.subarray(at);
      if (entry.length < DIRECTORY_ENTRY.bytes || entry.readUInt32LE(0) !== DIRECTORY_ENTRY.signature) {
        throw this.damaged("its directory is malformed");
      }
      const nameEnd = DIRECTORY_ENTRY.bytes + entry.readUInt16LE(28);
      const extraEnd = nameEnd + entry.readUInt16LE(30);
      const wide = zip64Numbers(entry.subarray(nameEnd, extraEnd));
      const [size, storedSize, offset] = [24, 20, 42]
        .map((place) => entry.readUInt32LE(place))
        .map((value) => (value === SEE_ZIP64 ? (wide.shift() ?? value) : value));
      yield {
        name: entry.toString("utf8", DIRECTORY_ENTRY.bytes, nameEnd),
        encrypted: (entry.readUInt16LE(8) & 1) === 1,
        method: entry.readUInt16LE(10),
        checksum: entry.readUInt32LE(16),
        size,
        storedSize,
        offset,
      };
      at += extraEnd + entry.readUInt16LE(32);
    }
  }

  head(member: Member): Buffer {
    const stored = this.stored(member, STORED_HEAD_BYTES);
    if (member.method === STORED) return stored;
    return this.inflate(stored, member, { finishFlush: constants.Z_SYNC_FLUSH });
  }

  expand(member: Member): Buffer {
    const { method, size, checksum } = member;
    const stored = this.stored(member);
    // One chunk with room to spare is returned as it is, with no copy.
    const bytes = method === STORED ? stored : this.inflate(stored, member, { chunkSize: size + 64 });
    if (bytes.length === size && crc32(bytes) === checksum) return bytes;
    throw this.damaged(`${quote(member.name)} fails its checksum`);
  }

  private stored(member: Member, mostBytes = Infinity): Buffer {
    const { method, size, storedSize, offset } = member;
    const name = quote(member.name);
    if (member.encrypted) throw invalidFile(this.path, `${name} is encrypted`);
    if (method !== STORED && method !== DEFLATED) {
      throw invalidFile(this.path, `${name} has the compression method ${method}; expected deflate or none`);
    }
    if (size > storedSize * (method === STORED ? 1 : GREATEST_EXPANSION)) {
      throw this.damaged(`${name} claims ${size} bytes, more than its ${storedSize} stored bytes can hold`);
    }
    this.checkSize(size);
    const header = this.record(offset, LOCAL_HEADER);
    const start = offset + LOCAL_HEADER.bytes + header.readUInt16LE(26) + header.readUInt16LE(28);
    return this.range(start, Math.min(storedSize, mostBytes));
  }

  private inflate(stored: Buffer, { name, size }: Member, options: ZlibOptions): Buffer {
    try {
      return inflateRawSync(stored, { ...options, maxOutputLength: size + 1 });
    } catch (error) {
      throw this.damaged(`${quote(name)} cannot be expanded (${(error as Error).message})`);
    }
  }

  private directory(): Buffer {
    const tailStart = Math.max(0, this.length - END.bytes - LONGEST_COMMENT);
    const tail = this.range(tailStart, this.length - tailStart);
    let at = tail.length - END.bytes;
    while (at >= 0 && tail.readUInt32LE(at) !== END.signature) at--;
    if (at < 0) throw this.damaged("it has no directory at its end");
    const locator = at - END_64_LOCATOR.bytes;
    if (locator < 0 || tail.readUInt32LE(locator) !== END_64_LOCATOR.signature) {
      return this.range(tail.readUInt32LE(at + 16), tail.readUInt32LE(at + 12));
    }
    const end = this.record(readSize64(tail, locator + 8), END_64);
    return this.range(readSize64(end, 48), readSize64(end, 40));
  }

  private record(offset: number, kind: { signature: number; bytes: number }): Buffer {
    const bytes = this.range(offset, kind.bytes);
    if (bytes.readUInt32LE(0) !== kind.signature) throw this.damaged(`it has no header at byte ${offset}`);
    return bytes;
  }

  private range(offset: number, length: number): Buffer {
    if (offset + length > this.length) throw this.damaged(`it claims ${length} bytes that run past its end`);
    this.checkSize(length);
    const bytes = Buffer.allocUnsafe(length);
    this.readAt(bytes, offset);
    return bytes;
  }

  private checkSize(size: number): void {
    const claim = `a member of ${size} bytes`;
    if (size > limits.arrayBytes)
      throw tooLarge(this.path, `claims ${claim}; the limit is ${limits.arrayBytes}`);
    checkMemory(this.path, claim, size);
  }

  private damaged(problem: string): Error {
    return invalidFile(this.path, `the zip archive is damaged or cut short: ${problem}`);
  }
}

/** The directory is at the end, so a pipe must be read whole. */
async function loadZip(input: Input): Promise<ZipFile> {
  const bytes = await readAll(input, "a gzipped or piped archive");
  return new ZipFile(input.path, bytes.length, readerOf(bytes));
}

/** The members by their names. */
export async function openZip(input: Input): Promise<Map<string, ZipContent>> {
  const file = input.readAt ? new ZipFile(input.path, input.mostBytes, input.readAt) : await loadZip(input);
  return new Map(
    Array.from(file.members(), (member) => [
      member.name,
      { size: member.size, head: () => file.head(member), expand: () => file.expand(member) },
    ]),
  );
}
