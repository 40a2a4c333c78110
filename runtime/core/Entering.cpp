// The way into a block, which leads through __tmlower_enter, enter,
// beginAttempt and chooseVersion.
#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

void runtime::prepareThread(Thread &T, Process &P) {
  T.Shared = &P;
  T.Lock.Announced.Value = LockUser::Idle;
  T.Filter.Open.Readers.Value = 1;
  chooseFilter(T);
}

[[gnu::noinline]] static bool beginInHardware(Thread &T) {
  Process &P = *T.Shared;
  for (int Left = __tmlower_hardware_attempts(); Left > 0; --Left) {
    // Beginning while the lock is held would only waste an attempt.
    if (P.Lock.isHeld(Relaxed) && !waitUntilFree(T))
      break;
    abi::HardwareStatus Status = __tmlower_hardware_begin(&P.Lock.Held);
    if (Status == abi::Started)
      return true;
    auto Why = Cause(int(Cause::HardwareLockHeld) + Status - abi::LockHeld);
    bump(T.Stats.Aborts[int(Why)]);
    if (T.Profile.Running)
      profileAbort(T, Why);
    if (Status > abi::Transient)
      break;
  }
  return false;
}

/// Sets the barriers for an attempt that has its method, and says whether the
/// plain version of the block will do.
[[gnu::always_inline]] static inline abi::Step
chooseVersion(Thread &T, Frame &F, Method Runs, bool HasExtras) {
  Process &P = *T.Shared;
  Word Flags = F.Block->Flags, Attempts = HasExtras ? F.Attempts : 0;
  bool Records = Attempts == AfterRetry;
  bool NeedsClone = Records || (Flags & P.Choice.ClonedBlocks.load(Relaxed));
  __tmlower_announce_acquire(&P);
  T.Runs = Runs;
  T.Innermost = T.Outermost = &F;
  T.Unsafe.Count = 0;
  bool IsReader = Runs == Method::RwLock && (Flags & abi::ReadOnly);
  if ((Runs <= Method::Hardware || IsReader) && !NeedsClone &&
      !(HasExtras && profileNeedsClone(T))) [[likely]] {
    T.Logging = false;
    T.DirectReads = T.RunsPlain = true;
    T.DirectWrites = !IsReader;
    return abi::RunPlain;
  }
  T.Logging = Records || (Flags & P.Choice.LoggedBlocks.load(Relaxed));
  T.RunsPlain = T.Retry.ReadsUnseen = false;
  T.DirectReads = Runs <= Method::RwLock && !Records;
  T.DirectWrites = !T.mayUndo();
  T.Unsafe.LastLookedUp = nullptr;
  chooseFilter(T);
  if (P.Given.RestartSeed) [[unlikely]]
    planRestart(T, Attempts == 0);
  return abi::RunInstrumented;
}

[[gnu::noinline]] static abi::Step waitAndBegin(Thread &T, Frame &F,
                                                bool HasLock) {
  // A fatal error while the block waits names the block.
  T.Innermost = &F;
  waitUntilAlone(T, HasLock);
  return chooseVersion(T, F, Method::Lock, true);
}

/// Every attempt of an outermost block begins here: in hardware, beside others,
/// or under the lock, which the first two fall back to. A first attempt with no
/// detours has no extras, until it has to wait.
[[gnu::always_inline]] static inline abi::Step
beginAttempt(Thread &T, Frame &F, Method Wanted, bool HasExtras) {
  Process &P = *T.Shared;
  Site &Block = *F.Block;
  if (Wanted == Method::Hardware && !(Block.Flags & abi::NotInHardware) &&
      beginInHardware(T))
    return chooseVersion(T, F, Method::Hardware, HasExtras);
  if (Wanted > Method::Hardware) {
    if (beginBesideOthers(T, Wanted, Block, /*MayWait=*/HasExtras))
      return chooseVersion(T, F, Wanted, HasExtras);
    if (!HasExtras)
      return beginWithExtras(T, F);
  }
  bool HasLock =
      !(HasExtras && isClaimed(P)) && __tmlower_lock_try(&P.Lock.Held);
  if (!HasLock || othersMayBeAnnounced(P)) [[unlikely]]
    return waitAndBegin(T, F, HasLock);
  return chooseVersion(T, F, Method::Lock, HasExtras);
}

[[gnu::noinline]] abi::Step runtime::beginWithExtras(Thread &T, Frame &F) {
  const MethodChoice &Choice = T.Shared->Choice;
  if (Choice.Detours.load(Relaxed) & MethodChoice::Profiled)
    profileAttempt(T, F);
  return beginAttempt(T, F,
                      F.Attempts < MaxAttempts ? Choice.Chosen.load(Relaxed)
                                               : Method::Lock,
                      true);
}

/// The compiler makes a short path of beginAttempt for each method that `auto`
/// uses in software.
template <Method Wanted>
[[gnu::noinline]] static abi::Step beginWithoutExtras(Thread &T, Frame &F) {
  return beginAttempt(T, F, Wanted, false);
}

[[gnu::always_inline]] static inline void prepareOutermost(Thread &T,
                                                           Frame &F) {
  F.Root = &F;
  F.Outer = nullptr;
  F.UndoSize = F.HandlingCount = F.GuardCount = F.UnsafeSteps = F.Attempts = 0;
  F.ActionCount = T.Actions.Size;
}

void runtime::beginWithLockHeld(Thread &T, Frame &F) {
  prepareOutermost(T, F);
  chooseVersion(T, F, Method::Lock, false);
}

[[gnu::noinline, gnu::cold]] static abi::Step enterFromAllocator(Thread &T,
                                                                 Frame &F) {
  evict(T);
  prepareOutermost(T, F);
  return beginWithExtras(T, F);
}

[[gnu::always_inline]] static inline abi::Step enter(Thread &T, Frame &F,
                                                     bool FromPlainCode) {
  F.Owner = &T;
  if (T.Outermost)
    return T.Memory.Evictable ? enterFromAllocator(T, F)
                              : enterNested(T, F, FromPlainCode);
  prepareOutermost(T, F);
  const MethodChoice &Choice = T.Shared->Choice;
  Method Chosen = Choice.Chosen.load(Relaxed);
  if (Choice.Detours.load(Relaxed))
    return beginWithExtras(T, F);
  if (Chosen == Method::Lock) [[likely]]
    return beginAttempt(T, F, Method::Lock, false);
  return Chosen == Method::Orec     ? beginWithoutExtras<Method::Orec>(T, F)
         : Chosen == Method::RwLock ? beginWithoutExtras<Method::RwLock>(T, F)
                                    : beginWithExtras(T, F);
}

[[gnu::noinline, gnu::cold]] static abi::Step
enterOnNewThread(Frame &F, bool FromPlainCode) {
  return enter(*__tmlower_thread(), F, FromPlainCode);
}

/// Compiled code does not look for the thread's state itself. It would keep the
/// address, even in a fiber that then moves to another thread.
extern "C" [[gnu::noinline]] abi::Step
__tmlower_enter(Frame *F, Site *Block, void *StackTop, int FromPlainCode) {
  F->Block = Block;
  F->StackTop = Word(StackTop);
  Thread *Own = __tmlower_own_thread;
  return Own ? enter(*Own, *F, FromPlainCode)
             : enterOnNewThread(*F, FromPlainCode);
}
