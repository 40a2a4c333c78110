// Takes an exception that owns memory out of atomic_cancel. A copy that is no
// part of the transaction outlives the rollback, and a copy of that is thrown.
// Only the second has effects that stand, so counts of live objects stay right.
#include "runtime/library/Library.h"

using namespace tmlower::runtime;

extern "C" {
const TypeInfo *__cxa_current_exception_type();
}

[[noreturn]] static void refuse(const Site &Block, const TypeInfo &Type,
                                const char *Why = "") {
  const char *Symbol = Type.Name + (*Type.Name == '*');
  const char *Name = __cxa_demangle(Symbol, nullptr, nullptr, nullptr);
  char Cause[400];
  snprintf(Cause, sizeof Cause,
           "an exception of type '%.200s' cannot leave atomic_cancel%s",
           Name ? Name : Symbol, Why);
  fatalIn(Block, Cause);
}

/// The rollback takes back what the destructor writes, and so leaves the copy
/// whole. What the destructor frees is kept for later. False if it writes or
/// frees what the block has allocated: the copy shares that with the original.
static bool planDisposal(Thread &T, const Frame &F, RescuedException &Saved) {
  // A log that fills up is compacted, which would move its entries.
  makeRoomToUndo(T);
  Word First = T.Actions.Size, FirstWrite = T.Undo.Size;
  Log<Range> Dying = allocatedSince(T, F);
  T.Memory.Latest = {};
  T.Exceptions.Disposal = &Saved.Disposal;
  Saved.Type->Destroy(Saved.Copy);
  T.Exceptions.Disposal = nullptr;
  for (Word At = First; At < T.Actions.Size; ++At)
    if (const Action &Step = T.Actions.Items[At]; Step.releases())
      Saved.Disposal.append() = Step;
  bool Shares = false;
  for (const Action &Step : Saved.Disposal)
    Shares |= anyHolds(Dying, Word(Step.Object));
  for (Word At = FirstWrite; At < T.Undo.Size; ++At)
    Shares |= anyHolds(Dying, T.Undo.Items[At].Address);
  Dying.release();
  T.Actions.removeIf(
      [](const Action &Step) { return Step.releases() || Step.acquires(); },
      First);
  return !Shares;
}

static void rescue(Thread &T, const Frame &F) {
  ThrownObject *Leaving = nullptr;
  for (ThrownObject &Each : T.Exceptions.Thrown)
    if (Each.Scope == &F && Each.IsThrown && Each.Type)
      Leaving = &Each;
  if (!Leaving || !T.Logging)
    return;
  const ExceptionType &Type = *Leaving->Type;
  if (!Type.PlainCopy)
    refuse(*F.Block, *Type.Info);
  // With a new number, it no longer keeps its message from the rollback.
  Leaving->Number = ++T.Exceptions.Made;
  RescuedException Saved{reinterpret_cast<void *>(Leaving->Memory.Start),
                         nullptr, &Type, Leaving->Memory.Size};
  T.InLibrary = true;
  Saved.Copy = __cxa_allocate_exception(Saved.Bytes);
  Type.PlainCopy(Saved.Copy, Saved.Original);

  // Neither a restart nor a search for dead memory may come in between.
  Word Countdown = T.Restarts.Countdown;
  T.Restarts.Countdown = 0;
  Type.Destroy(Saved.Original);
  T.Actions.Acquired = 0;
  if (T.Unwinding == Cause::None && !planDisposal(T, F, Saved))
    refuse(*F.Block, *Type.Info,
           ": its copies share what the block has allocated");
  if (T.Unwinding != Cause::None)
    fatalIn(*F.Block, "the destructor of an exception tried to wait");
  T.Restarts.Countdown = Countdown;
  T.Exceptions.Rescued.append() = Saved;
}

bool tmlower::runtime::disposeIfRescued(Thread &T, void *Object) {
  if (T.Exceptions.Rescued.Size == 0 ||
      T.Exceptions.Rescued.end()[-1].Original != Object)
    return false;
  RescuedException Saved =
      T.Exceptions.Rescued.Items[--T.Exceptions.Rescued.Size];
  T.InLibrary = true;
  for (const Action &Step : Saved.Disposal)
    Step.Run(Step);
  Saved.Disposal.release();
  __cxa_free_exception(Saved.Copy);
  return true;
}

/// Null if the exception that is being handled can simply be thrown again.
static const RescuedException *takeRescued(Thread &T) {
  if (!__cxa_current_exception_type())
    fatalIn(*T.Exceptions.LastToCancel,
            "an exception of this type cannot leave atomic_cancel");
  RescuedException *Last =
      T.Exceptions.Rescued.Size ? T.Exceptions.Rescued.end() - 1 : nullptr;
  if (!Last || Last->IsTaken)
    return nullptr;
  Last->IsTaken = true;
  return Last;
}

extern "C" {
void __tmlower_describe_exception(Thread *T, void *Object,
                                  const ExceptionType *Type) {
  T->Exceptions.Rescue = rescue;
  if (ThrownObject *Own = T->Exceptions.find(Word(Object)))
    Own->Type = Type;
}

/// Called in a handler, as an exception leaves atomic_cancel.
void __tmlower_check_cancel_exception() {
  if (const RescuedException *Saved = takeRescued(self())) {
    const ExceptionType &Type = *Saved->Type;
    void *Object = __cxa_allocate_exception(Saved->Bytes);
    Type.PlainCopy(Object, Saved->Copy);
    __cxa_throw(Object, Type.Info, Type.WhenDead);
  }
}

void __tmlower_direct___tmlower_check_cancel_exception() {
  Thread &T = self();
  if (const RescuedException *Saved = takeRescued(T)) {
    const ExceptionType &Type = *Saved->Type;
    void *Object = __tmlower_direct___cxa_allocate_exception(Saved->Bytes);
    __tmlower_describe_exception(&T, Object, &Type);
    Type.Copy(Object, Saved->Copy);
    if (T.Unwinding == Cause::None)
      __tmlower_direct___cxa_throw(Object, Type.Info, Type.WhenDead);
  }
}
}
