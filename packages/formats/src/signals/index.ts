// The files of the wavelet command have an entry of their own, so that other commands do not load them.
export { bandEncoder, readBands, type BandFile, type StoredBands } from "./bands.js";
export { readSignal, type Signal } from "./read-signal.js";
export { signalEncoder } from "./write-signal.js";
