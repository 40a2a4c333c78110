// What instrumented code does before it calls code that is not instrumented.
#include "runtime/library/Library.h"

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
  if (!T->DirectReads)
    enterLibrary(*T);
}

void __tmlower_need_writes_in_place(Thread *T) {
  T->Retry.ReadsUnseen = true;
  if (T->Runs == Method::NOrec && !T->NOrec.Writes.empty())
    becomeAlone(*T, "a transaction_pure function");
}

void runtime::__tmlower_save_errno(Thread *T) {
  logPiece(*T, Word(T->Memory.Errno), sizeof(int));
}

void __tmlower_will_write_unless_null(Thread *T, void *To, Word Bytes) {
  if (To && Bytes)
    __tmlower_will_write(T, To, Bytes);
}

/// \p Size is all ones if the callee is given none. So is \p Length if it
/// fails, and it may then write anything.
void __tmlower_will_fill(Thread *T, void *Buffer, Word Size, Word Length,
                         Word CharBytes) {
  if (Length == ~Word(0) && Size == ~Word(0))
    return __tmlower_become_irrevocable(T, "a call of sprintf that fails");
  __tmlower_will_write_unless_null(
      T, Buffer, CharBytes * (Length < Size ? Length + 1 : Size));
}

void __tmlower_check_format(Thread *T, const void *Format, int IsWide,
                            int Scans) {
  char Letter = Scans ? 'm' : 'n';
  if (IsWide ? abi::hasLetter(static_cast<const wchar_t *>(Format), Letter)
             : abi::hasLetter(static_cast<const char *>(Format), Letter))
    __tmlower_become_irrevocable(T, Scans ? "a format with '%m'"
                                          : "a format with '%n'");
}
}
