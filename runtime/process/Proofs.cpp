// With inferred safety: checks at start-up that all that a block calls in other
// files, however indirectly, has turned out safe.
#include "runtime/core/State.h"
#include "runtime/system/Print.h"

using namespace tmlower::runtime;

namespace {
struct Proof {
  struct Need {
    const char *Symbol;
    /// Null if the function is not safe.
    Proof *Given;
  };

  /// A proof's needs follow it in memory, up to a null symbol.
  const Need *needs() const { return reinterpret_cast<const Need *>(this + 1); }

  /// The next proof in the queue of the search that has reached it, or else
  /// null.
  Proof *Next;
};
} // namespace

extern "C" void __tmlower_check_proofs(Proof *Root, const char *Who) {
  Proof *Last = Root->Next = Root;
  for (Proof *At = Root;; At = At->Next) {
    for (const Proof::Need *Each = At->needs(); Each->Symbol; ++Each)
      if (!Each->Given) {
        const char *Name =
            __cxa_demangle && strncmp(Each->Symbol, "_Z", 2) == 0
                ? __cxa_demangle(Each->Symbol, nullptr, nullptr, nullptr)
                : nullptr;
        print(StandardError,
              "tmlower: fatal: %s reaches '%s', which is unsafe or was "
              "compiled without -fplugin-arg-tmlower-infer\n",
              Who, Name ? Name : Each->Symbol);
        abort();
      } else if (!Each->Given->Next) {
        Last = Last->Next = Each->Given;
        Last->Next = Last;
      }
    if (At == Last)
      return;
  }
}
