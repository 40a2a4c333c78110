// What instrumented code does before it calls code that is not instrumented.
#include "Transaction.h"

using namespace tmlower;
using namespace tmlower::runtime;

extern "C" {
void __tmlower_enter_library(Thread *T) { enterLibrary(*T); }

/// Around a replaced allocator's own code. Returns the old value.
int __tmlower_set_in_library(int New) {
  Thread &T = *__tmlower_thread();
  bool Old = T.InLibrary;
  T.InLibrary = New;
  return Old;
}

void __tmlower_enter_pure(Thread *T) { enterPure(*T); }

void __tmlower_need_direct_reads(Thread *T) {
  // Even a function that only reads may allocate for itself.
  if (!T->DirectReads || T->Shared->AllocatorHasBlocks.load(Relaxed))
    enterLibrary(*T);
}

void __tmlower_need_writes_in_place(Thread *T) {
  if (T->Runs == Method::NOrec && !T->Writes.empty())
    becomeAlone(*T);
}

void __tmlower_save_errno(Thread *T) {
  logPiece(*T, Word(T->Errno), sizeof(int));
}

void __tmlower_will_write_pointer(Thread *T, void *UnlessNull) {
  if (UnlessNull)
    __tmlower_will_write(T, UnlessNull, sizeof(void *));
}

/// \p Length is all ones if the callee fails, and may then write anything.
void __tmlower_will_fill(Thread *T, void *Buffer, Word Size, Word Length) {
  if (Size != 0)
    __tmlower_will_write(T, Buffer, Length < Size ? Length + 1 : Size);
}

void __tmlower_check_format(Thread *T, const char *Format) {
  if (abi::storesCount(Format))
    __tmlower_become_irrevocable(T, "a format with '%n'");
}
}
