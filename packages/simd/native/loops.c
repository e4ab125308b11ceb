/* Compiled for each instruction set and precision: LANES numbers in a vector, floats if SINGLE, as NAME. */
#include "laplace/waves.h"
#include "tables/chain.h"

#if SINGLE
#include "laplace/pairs-single.h"
const loop_set NAME = {.pair_sums = pair_sums, .apply_chain = apply_chain, .shift_waves = shift_waves};
#else
#include "filters/bank.h"
#include "fourier/gridding.h"
#include "fourier/lines.h"
#include "laplace/harmonics.h"
#include "laplace/pairs-double.h"
#include "radial/pairs.h"
const loop_set NAME = {
    pair_sums, apply_chain, shift_waves, harmonic_moments, harmonic_values, split_bands, merge_bands, sum_shifts,
    transform_lines, spread_points, interpolate_points, radial_sums, radial_matrix,
};
#endif
