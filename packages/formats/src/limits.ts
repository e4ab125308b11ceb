/** The limits on what is read. docs/files.md states them. */
export const limits = {
  /** Bytes in a line of text, or in the header of an `.npy` file. */
  lineBytes: 2 ** 20,
  /** Columns of an `.npy` array. */
  columns: 10_000,
  /** Particles of a text file, which are held in memory. */
  particles: 200_000_000,
  /** Bytes of an `.npy` array that is held in memory because it is compressed or comes through a pipe. */
  arrayBytes: 4e9,
  /** A gzip stream may expand to `expansionAllowance` bytes plus `expansion` times its own length. */
  expansion: 200,
  expansionAllowance: 8 * 2 ** 20,
} as const;
