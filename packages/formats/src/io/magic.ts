// A format is told by its first bytes, whatever the name of the file says.

export const NPY_MAGIC = "\x93NUMPY";
export const ZIP_MAGIC = "PK\x03\x04";
export const GZIP_MAGIC = "\x1f\x8b";

/** Whether `bytes` begins with `magic`, which has one character for each byte. */
export function startsWith(bytes: Buffer, magic: string): boolean {
  return bytes.toString("latin1", 0, magic.length) === magic;
}
