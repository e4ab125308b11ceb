/* Compiled for each instruction set and precision: LANES numbers in a vector, floats if SINGLE, as NAME. */
#include "chain.h"
#include "waves.h"

#if SINGLE
#include "pairs-single.h"
const loop_set NAME = {.pair_sums = pair_sums, .apply_chain = apply_chain, .shift_waves = shift_waves};
#else
#include "filter-bank.h"
#include "fourier/gridding.h"
#include "fourier/lines.h"
#include "harmonics.h"
#include "pairs-double.h"
#include "radial/pairs.h"
const loop_set NAME = {
    pair_sums, apply_chain, shift_waves, harmonic_moments, harmonic_values, split_bands, merge_bands, sum_shifts,
    transform_lines, spread_points, interpolate_points,
    .radial_sums = radial_sums, .radial_matrix = radial_matrix,
};
#endif
