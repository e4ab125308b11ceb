/* Compiled for each instruction set and precision: LANES numbers in a vector, floats if SINGLE, as NAME. */
#include "chain.h"
#include "waves.h"

#if SINGLE
#include "pairs-single.h"
const loop_set NAME = {pair_sums, apply_chain, shift_waves, NULL, NULL};
#else
#include "harmonics.h"
#include "pairs-double.h"
const loop_set NAME = {pair_sums, apply_chain, shift_waves, harmonic_moments, harmonic_values};
#endif
