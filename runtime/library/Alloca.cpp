// What alloca() becomes inside a block, for the compiler to instrument like a
// user's code.
#include "runtime/library/Library.h"

using namespace tmlower::runtime;

namespace {
struct Piece {
  Piece *Earlier;
};
} // namespace

extern "C" {
void *__tmlower_add_alloca(Piece **List, Word Bytes, Word Alignment) {
  auto *New = static_cast<Piece *>(malloc(sizeof(Piece) + Alignment + Bytes));
  if (!New)
    abort();
  New->Earlier = *List;
  *List = New;
  return reinterpret_cast<char *>(New + 1) + -Word(New + 1) % Alignment;
}

void __tmlower_free_allocas(Piece **List) {
  for (Piece *Next, *At = *List; At; At = Next) {
    Next = At->Earlier;
    free(At);
  }
}
}
