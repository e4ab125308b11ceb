/* The contract of the loops for Helmholtz's equation in space. The twins in src/spherical document each field. */
#pragma once
#include "../loops.h"

enum {
  MAX_DEGREE = 1000,    /* of spherical waves */
  MAX_PHASE = 1000,     /* wavenumber times the side of a box */
  AZIMUTHS_AT_ONCE = 4, /* of one quadrant of a ring */
  SWAP_PADDING = 6,     /* numbers after the last matrix of swaps, which a tile may read and discard */
};

/* exp(ikr)/r, for k = re + i im. */
typedef struct {
  double re, im;
  series cosine, sine, exponential;
} wave_kernel;

/* The numbers of a set are complex here. */
typedef struct {
  harmonics_args harmonics;
  double re, im;
} spherical_waves_args;

typedef struct {
  const double *from, *swaps, *axial, *directions;
  double *to;
  const int32_t *moves;
  size_t move_count, from_degree, to_degree;
} spherical_shifts_args;

typedef struct {
  double *signatures, *sums;
  const double *factors, *opposite;
  const int32_t *starts, *terms;
  size_t azimuths, signature_count, sum_count;
} ring_products_args;

typedef struct {
  bool (*pairs)(const pair_args *, const wave_kernel *);
  bool (*moments)(const spherical_waves_args *);
  bool (*values)(const spherical_waves_args *);
  bool (*shifts)(const spherical_shifts_args *);
  bool (*ring_products)(const ring_products_args *);
} spherical_loop_set;

extern const spherical_loop_set avx512_spherical, avx2_spherical, baseline_spherical;
