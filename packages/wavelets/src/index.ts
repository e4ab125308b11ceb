export {
  autocorrelation,
  autocorrelationMoments,
  scalingMoments,
  waveletMoments,
} from "./filters/moments.js";
export { wavelet, waveletNames, type Wavelet, type WaveletInput } from "./filters/wavelet.js";
