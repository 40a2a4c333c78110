// Copies an allocation of unknown size, for a realloc that must keep the old
// one.
#include "runtime/library/Library.h"
#include "runtime/system/LoadedObject.h"

using namespace tmlower::runtime;

extern "C" {
[[gnu::weak]] size_t malloc_usable_size(void *);
}

/// A program may replace malloc and leave the C library's malloc_usable_size.
static bool allocatorKnowsSizes(Process &P) {
  enum { Unasked, Yes, No };
  if (P.Allocator.KnowsSizes.load(Relaxed) == Unasked)
    P.Allocator.KnowsSizes.store(
        malloc_usable_size &&
                objectHolding(reinterpret_cast<void *>(malloc)).Segments ==
                    objectHolding(reinterpret_cast<void *>(malloc_usable_size))
                        .Segments
            ? Yes
            : No,
        Relaxed);
  return P.Allocator.KnowsSizes.load(Relaxed) == Yes;
}

/// The kernel is asked to read each further page, and says so if it cannot.
static Word readableBytes(const char *From, Word Most) {
  constexpr Word Page = 4096;
  Word Readable = Page - Word(From) % Page;
  if (Readable >= Most)
    return Most;
  int Ends[2];
  if (callKernel(SystemCall::Pipe2, Word(Ends)) != 0)
    fatal("realloc needs two free file descriptors with this allocator");
  for (char Byte; Readable < Most && callKernel(SystemCall::Write, Ends[1],
                                                Word(From + Readable), 1) == 1;
       Readable += Page)
    callKernel(SystemCall::Read, Ends[0], Word(&Byte), 1);
  for (int Each : Ends)
    callKernel(SystemCall::Close, Each);
  return Readable < Most ? Readable : Most;
}

void tmlower::runtime::copyAllocation(Thread &T, void *New, void *Old,
                                      Word Bytes) {
  // A retry would not know that the bytes past the old end die with the rest.
  T.Retry.ReadsUnseen = true;
  if (allocatorKnowsSizes(*T.Shared)) {
    Word OldBytes = malloc_usable_size(Old);
    __tmlower_move(&T, New, Old, OldBytes < Bytes ? OldBytes : Bytes);
  } else if (becomeAlone(T, "realloc")) {
    // Whatever lies past the old end serves for the new, indeterminate bytes.
    __builtin_memmove(New, Old, readableBytes(static_cast<char *>(Old), Bytes));
  }
}
