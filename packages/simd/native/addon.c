/* The addon: for each instruction set, an object of Node-API entries. Each folder has the entries of its loops, which
 * check every length and index before a loop sees them. */
#include "dense/entries.h"
#include "filters/entries.h"
#include "fourier/entries.h"
#include "laplace/entries.h"
#include "plane/entries.h"
#include "plane/wave-entries.h"
#include "radial/entries.h"
#include "spherical/entries.h"
#include "tables/entries.h"

static void export_loops(napi_env env, napi_value exports, const instruction_set *loops) {
  void *data = (void *)loops;
  const napi_property_descriptor entries[] = {
      {.utf8name = "pairSums", .method = pair_sums, .data = data},
      {.utf8name = "radialSums", .method = radial_sums, .data = data},
      {.utf8name = "radialMatrix", .method = radial_matrix, .data = data},
      {.utf8name = "harmonicMoments", .method = harmonic_moments, .data = data},
      {.utf8name = "harmonicValues", .method = harmonic_values, .data = data},
      {.utf8name = "applyChain", .method = apply_chain, .data = data},
      {.utf8name = "shiftWaves", .method = shift_waves, .data = data},
      {.utf8name = "planePairs", .method = plane_pairs, .data = data},
      {.utf8name = "seriesMoments", .method = series_moments, .data = data},
      {.utf8name = "seriesValues", .method = series_values, .data = data},
      {.utf8name = "sphericalPairs", .method = spherical_pairs, .data = data},
      {.utf8name = "sphericalMoments", .method = spherical_moments, .data = data},
      {.utf8name = "sphericalValues", .method = spherical_values, .data = data},
      {.utf8name = "sphericalShifts", .method = spherical_shifts, .data = data},
      {.utf8name = "ringProducts", .method = ring_products, .data = data},
      {.utf8name = "hankelPairs", .method = hankel_pairs, .data = data},
      {.utf8name = "cylindricalMoments", .method = cylindrical_moments, .data = data},
      {.utf8name = "cylindricalValues", .method = cylindrical_values, .data = data},
      {.utf8name = "addDiagonalProducts", .method = add_diagonal_products, .data = data},
      {.utf8name = "permuteRows", .method = permute_rows, .data = data},
      {.utf8name = "copyColumns", .method = copy_columns, .data = data},
      {.utf8name = "columnRanges", .method = column_ranges, .data = data},
      {.utf8name = "sortByCell", .method = sort_by_cell, .data = data},
      {.utf8name = "splitBands", .method = split_bands, .data = data},
      {.utf8name = "mergeBands", .method = merge_bands, .data = data},
      {.utf8name = "sumShifts", .method = sum_shifts, .data = data},
      {.utf8name = "transformLines", .method = transform_lines, .data = data},
      {.utf8name = "spreadPoints", .method = spread_points, .data = data},
      {.utf8name = "interpolatePoints", .method = interpolate_points, .data = data},
  };
  napi_value set;
  napi_create_object(env, &set);
  napi_define_properties(env, set, sizeof entries / sizeof *entries, entries);
  napi_set_named_property(env, set, "dense", dense_entries(env, loops->dense));
  napi_set_named_property(env, exports, loops->name, set);
}

#define LOOPS_OF(set) {#set, &set##_double, &set##_single, &set##_dense, &set##_plane, &set##_spherical}

/* Exports the loops of each instruction set that this processor has. */
NAPI_MODULE_INIT() {
#ifdef __x86_64__
  static const instruction_set avx512 = LOOPS_OF(avx512);
  static const instruction_set avx2 = LOOPS_OF(avx2);
  __builtin_cpu_init();
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
  if (has_avx2 && has_avx512) export_loops(env, exports, &avx512);
  if (has_avx2) export_loops(env, exports, &avx2);
#endif
  static const instruction_set baseline = LOOPS_OF(baseline);
  export_loops(env, exports, &baseline);
  return exports;
}
