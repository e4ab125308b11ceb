/* Compiled for each instruction set: LANES doubles in a vector, as NAME. */
#include "pairs.h"
#include "rings.h"
#include "shifts.h"
#include "waves.h"

const spherical_loop_set NAME = {spherical_pairs, spherical_moments, spherical_values, spherical_shifts, ring_products};
