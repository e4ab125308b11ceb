/* Compiled for each instruction set: LANES doubles in a vector, as NAME. */
#include "pairs.h"
#include "series.h"

const plane_loop_set NAME = {plane_pairs, series_moments, series_values};
