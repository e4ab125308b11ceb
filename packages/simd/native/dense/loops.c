/* Compiled for each instruction set: LANES doubles in a vector, as NAME. */
#include "columns.h"
#include "moves.h"
#include "orthogonal.h"
#include "product.h"
#include "triangular.h"

const dense_loop_set NAME = {
    product, substitute, cholesky_panel, scatter_add, gather, copy, swap, swap_rows,
    divide, largest, column_squares, reflect, rotate,
};
