/* Huge pages, where the system gives them on request. */
#pragma once
#include <stdint.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 1 << 21 };

static void advise_huge_pages(void *data, size_t bytes) {
  const uintptr_t begin = ((uintptr_t)data + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
  const uintptr_t end = ((uintptr_t)data + bytes) / HUGE_PAGE * HUGE_PAGE;
  if (begin >= end) return;
#ifdef MADV_HUGEPAGE
  madvise((void *)begin, end - begin, MADV_HUGEPAGE);
#endif
}
