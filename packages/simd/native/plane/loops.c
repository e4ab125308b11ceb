/* Compiled for each instruction set: LANES doubles in a vector, as NAME. */
#include "cylindrical.h"
#include "diagonal.h"
#include "hankel-pairs.h"
#include "pairs.h"
#include "series.h"

const plane_loop_set NAME = {
    plane_pairs, series_moments, series_values,
    hankel_pairs, cylindrical_moments, cylindrical_values, add_diagonal_products,
};
