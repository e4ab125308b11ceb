/* What the pair sums of all kernels share. A block's sources are gathered into a tile that stays in the first-level
 * cache, one source in each lane, and every target of the block sweeps over it. */
#pragma once
#include "vectors/vector.h"

enum {
  TILE = 2048 / sizeof(real), /* sources */
  COLUMN = TILE / LANES + 2,  /* vectors; the excess keeps columns out of each other's cache sets */
};

/* One number for each source of a tile. */
typedef vec column[COLUMN];

/* The sources that a block has yet to meet: the ranges from `range` to before `end`, less the first `taken`. */
typedef struct {
  const int32_t *ranges;
  size_t range, end, taken;
} source_queue;

INLINE source_queue sources_of(const pair_lists *lists, size_t block) {
  return (source_queue){lists->ranges, lists->starts[block], lists->starts[block + 1], 0};
}

/* Writes the indices of the next sources, as many as there is room for, and returns their number. */
INLINE size_t take_sources(source_queue *queue, int32_t *index, size_t room) {
  size_t count = 0;
  for (; queue->range < queue->end; queue->range++, queue->taken = 0) {
    const int32_t *range = queue->ranges + 2 * queue->range, first = range[0] + queue->taken;
    const size_t run = smaller(range[1] - first, room - count);
    for (size_t k = 0; k < run; k++) index[count + k] = first + k;
    count += run, queue->taken += run;
    if (count == room) break;
  }
  return count;
}
