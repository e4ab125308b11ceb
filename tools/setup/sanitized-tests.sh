#!/usr/bin/env bash
# Runs the addon's tests under the address and undefined-behaviour sanitizers. It needs Linux and GCC.
set -euo pipefail

node packages/simd/build.js --sanitize

# Node is not built with the address sanitizer, so its run-time library must be loaded first.
LD_PRELOAD="$("${CC:-cc}" -print-file-name=libasan.so)"
export LD_PRELOAD FARFIELD_ADDON=sanitized
# Node leaves its own memory unfreed at exit.
export ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1

# With no addon the tests would pass on the JavaScript path, and show nothing.
node --input-type=module --eval '
  import { addonProblem } from "@farfield/simd";
  if (addonProblem() !== undefined) throw new Error(addonProblem());
'
vitest run packages/simd
