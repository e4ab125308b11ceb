// The records of a zip archive, from PKWARE's APPNOTE.TXT, section 4. Their numbers are little-endian.
import * as zlib from "node:zlib";

export const LOCAL_HEADER = { signature: 0x04034b50, bytes: 30 };
export const DIRECTORY_ENTRY = { signature: 0x02014b50, bytes: 46 };
export const END = { signature: 0x06054b50, bytes: 22 };
export const END_64 = { signature: 0x06064b50, bytes: 56 };
export const END_64_LOCATOR = { signature: 0x07064b50, bytes: 20 };

/** A 32-bit size or offset with this value is given in the extra field that has the tag `ZIP64_TAG`. */
export const SEE_ZIP64 = 0xffffffff;
export const ZIP64_TAG = 1;

export const STORED = 0;
export const DEFLATED = 8;

export function crc32(bytes: Uint8Array): number {
  if (typeof zlib.crc32 === "function") return zlib.crc32(bytes);
  // Before Node 20.15 zlib gives the checksum only in the trailer of a gzip stream.
  const wrapped = zlib.gzipSync(bytes, { level: 0 });
  return wrapped.readUInt32LE(wrapped.length - 8);
}
