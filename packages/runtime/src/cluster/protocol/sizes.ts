// The sizes that decide how work is dealt and which way a value travels. The predictor reads them too.

/** While one order computes on a thread, another is on its way in or out, so that no thread waits for Redis. */
export const ORDERS_PER_THREAD = 2;
/** Values of up to this many bytes, such as empty slices, travel in the messages and never meet the store. */
export const TINY = 256;
/** Bytes of input, and again of its list of reads, that an order may carry itself. */
export const FITS_IN_ORDER = 2 ** 14;
/** A stored value with fewer bytes is as quickly fetched again. */
export const WORTH_COPYING = 2 ** 16;
