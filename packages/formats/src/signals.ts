// The files of the wavelet command have an entry of their own, so that other commands do not load them.
export { bandEncoder, readBands, type BandFile, type StoredBands } from "./signals/bands.js";
export { readSignal, type Signal } from "./signals/read-signal.js";
export { signalEncoder } from "./signals/write-signal.js";
