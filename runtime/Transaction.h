// What the parts of the runtime offer each other.
#pragma once

#include "NOrec.h"
#include "Orec.h"

namespace tmlower::runtime {

/// Calls \p Act with the speculative algorithm that \p T runs.
template <typename Action>
[[gnu::always_inline]] inline auto withAlgorithm(Thread &T, Action Act) {
  return T.Runs == Method::Orec    ? Act(Orec())
         : T.Runs == Method::NOrec ? Act(NOrec())
         : T.Runs == Method::TmlRa ? Act(Tml<true>())
                                   : Act(Tml<false>());
}

/// Takes the fallback lock, and waits for the transactions that run beside it.
void lockOutOthers(Process &P);
/// Makes this the only transaction, or else abandons the attempt.
bool becomeAlone(Thread &T);
/// Lets `auto` try another method. Call it outside any transaction.
void adapt(Process &P);

extern "C" {
void __tmlower_read(Thread *T, void *Into, const void *Address, Word Bytes);
void __tmlower_write(Thread *T, void *Address, const void *From, Word Bytes);
void __tmlower_move(Thread *T, void *To, const void *From, Word Bytes);
void __tmlower_fill(Thread *T, void *To, int Byte, Word Bytes);
void __tmlower_need_direct_reads(Thread *T);
void __tmlower_become_irrevocable(Thread *T);
}

/// The memory dies with the innermost block that can be cancelled.
inline bool isCaptured(const Thread &T, Word Address) {
  Word StackBottom = Word(__builtin_frame_address(0));
  if (Range{StackBottom, T.Innermost->StackTop - StackBottom}.holds(Address) ||
      T.LatestAllocation.holds(Address))
    return true;
  for (const Range &Each : T.Exceptions)
    if (Each.holds(Address))
      return true;
  return false;
}

/// Whether the running attempt might yet be undone.
inline bool mayUndo(const Thread &T) { return T.Logging || !T.isAlone(); }

inline void whenCommitted(Thread &T, const Action &Step) {
  if (mayUndo(T))
    T.Actions.append() = Step;
  else
    Step.OnCommit(Step);
}

} // namespace tmlower::runtime
