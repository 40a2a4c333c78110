// The members of shared_ptr's control block, written against the layouts of
// libstdc++ and libc++, for the compiler to instrument like a user's code.
#include "runtime/library/Counts.h"

using namespace tmlower::runtime;

namespace {
template <bool IsOfLibcxx, typename Number> struct Control {
  using Step = void (*)(void *) noexcept;
  /// Places in the virtual table, after the two destructors.
  enum { Dispose = 2, Destroy = IsOfLibcxx ? 4 : 3 };

  Reference strong() {
    return {{&Strong, IsOfLibcxx}, false, this, releaseOutside};
  }
  Reference weak() {
    return {{&Weak, IsOfLibcxx}, true, this, releaseWeakOutside};
  }

  Control *start(Number First) {
    Strong = Weak = First;
    Reference Counts[] = {strong(), weak()};
    __tmlower_count_starts(&Counts[0]);
    __tmlower_count_starts(&Counts[1]);
    return this;
  }
  long value() {
    Reference Of = strong();
    return __tmlower_count_value(&Of);
  }
  static bool add(const Reference &Of) { return __tmlower_count_up(&Of); }
  bool drop(const Reference &Of, int Slot) {
    Step Next = Table[Slot];
    void *Outer = nullptr;
    if (!__tmlower_count_down(&Of, reinterpret_cast<void *>(Next), &Outer))
      return false;
    Next(this);
    __tmlower_count_destroyed(Outer);
    return true;
  }
  void releaseWeak() { drop(weak(), Destroy); }
  void release() {
    if (drop(strong(), Dispose))
      releaseWeak();
  }

  static void releaseWeakOutside(void *Given) {
    if (auto *Own = static_cast<Control *>(Given);
        Own->weak().Count.add(-1) == 0)
      Own->Table[Destroy](Own);
  }
  static void releaseOutside(void *Given) {
    if (auto *Own = static_cast<Control *>(Given);
        Own->strong().Count.add(-1) == 0) {
      Own->Table[Dispose](Own);
      releaseWeakOutside(Own);
    }
  }
  long valueOutside() { return settledCount(strong().Count); }
  bool lockOutside() {
    while (long Now = valueOutside())
      if (strong().Count.replace(Now, Now + 1))
        return true;
    return false;
  }

  const Step *Table;
  Number Strong, Weak;
};
using Gnu = Control<false, int>;
using Llvm = Control<true, long>;
} // namespace

extern "C" {
Gnu *__tmlower_source_gnu_start(Gnu *C) { return C->start(1); }
long __tmlower_source_gnu_use_count(Gnu *C) { return C->value(); }
void __tmlower_source_gnu_add(Gnu *C) { C->add(C->strong()); }
void __tmlower_source_gnu_add_weak(Gnu *C) { C->add(C->weak()); }
bool __tmlower_source_gnu_lock(Gnu *C) { return C->add(C->strong()); }
void __tmlower_source_gnu_release(Gnu *C) { C->release(); }
void __tmlower_source_gnu_release_weak(Gnu *C) { C->releaseWeak(); }

Llvm *__tmlower_source_llvm_start(Llvm *C, long More) { return C->start(More); }
long __tmlower_source_llvm_use_count(Llvm *C) { return C->value(); }
void __tmlower_source_llvm_add(Llvm *C) { C->add(C->strong()); }
void __tmlower_source_llvm_add_weak(Llvm *C) { C->add(C->weak()); }
Llvm *__tmlower_source_llvm_lock(Llvm *C) {
  return C->add(C->strong()) ? C : nullptr;
}
void __tmlower_source_llvm_release(Llvm *C) { C->release(); }
void __tmlower_source_llvm_release_weak(Llvm *C) { C->releaseWeak(); }

// Plain code calls these.
long __tmlower_plain_gnu_use_count(Gnu *C) { return C->valueOutside(); }
bool __tmlower_plain_gnu_lock(Gnu *C) { return C->lockOutside(); }
long __tmlower_plain_llvm_use_count(Llvm *C) { return C->valueOutside(); }
Llvm *__tmlower_plain_llvm_lock(Llvm *C) {
  return C->lockOutside() ? C : nullptr;
}
}
