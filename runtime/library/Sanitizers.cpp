// AddressSanitizer's shadow memory is not rolled back, so instrumented code
// only ever makes more of it accessible. A later report is then never a false
// one.
#include "runtime/library/Library.h"

extern "C" {
[[gnu::weak]] void __asan_unpoison_memory_region(const void *, size_t);

void __tmlower_direct___asan_poison_memory_region(const void *, size_t) {}

void __tmlower_direct___sanitizer_annotate_contiguous_container(
    const char *Start, const char *End, const void *, const void *) {
  __asan_unpoison_memory_region(Start, End - Start);
}

void __tmlower_direct___sanitizer_annotate_double_ended_contiguous_container(
    const char *Start, const char *End, const void *, const void *,
    const void *, const void *) {
  __asan_unpoison_memory_region(Start, End - Start);
}
}
