/* Compiled once for each instruction set, with LANES doubles in a vector and the set's name in ISA. */
#include "chain.h"
#include "harmonics.h"
#include "pairs.h"
#include "waves.h"

#define QUOTE(isa) #isa
#define DEFINE_LOOPS(isa) \
  const loop_set loops_##isa = {QUOTE(isa), pair_sums, harmonic_moments, harmonic_values, apply_chain, shift_waves}
#define EXPAND_LOOPS(isa) DEFINE_LOOPS(isa)

EXPAND_LOOPS(ISA);
