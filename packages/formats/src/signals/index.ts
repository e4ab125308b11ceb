export { bandEncoder, readBands, type BandFile, type StoredBands } from "./bands.js";
export { readSignal, type Signal } from "./read-signal.js";
export { signalEncoder } from "./write-signal.js";
