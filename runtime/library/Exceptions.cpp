// Exceptions inside a transaction, which they first make the only one. An
// exception object is the private memory of the block that threw it, so that
// one that owns nothing leaves atomic_cancel intact with no copy.
#include "runtime/core/Compaction.h"
#include "runtime/library/Library.h"

using namespace tmlower::runtime;

extern "C" {
[[gnu::weak]] void *__cxa_begin_catch(void *);
[[gnu::weak]] void __cxa_end_catch();
}

/// A nested block's writes to the object must not be undone once it is gone, or
/// when it outlives a cancel.
static void dropUndoEntries(Thread &T, ThrownObject &Of) {
  if (Of.WasLogged)
    squeeze(
        T, *T.Outermost, T.Undo, &Frame::UndoSize,
        [&](const UndoEntry &Each) { return Of.Memory.holds(Each.Address); });
  Of.WasLogged = false;
}

static void forget(Thread &T, void *Object) {
  if (ThrownObject *Gone = T.Exceptions.find(Word(Object))) {
    dropUndoEntries(T, *Gone);
    *Gone = T.Exceptions.Thrown.Items[--T.Exceptions.Thrown.Size];
  }
}

/// Ends the handlers and the flights that began in a block that is undone.
/// Their objects are not destroyed, since their construction is undone too.
static void undoExceptions(Thread &T, const Frame &F, bool LeavesByException) {
  for (ThrownObject &Each : T.Exceptions.Thrown)
    if (Each.Scope == &F) {
      dropUndoEntries(T, Each);
      Each.IsDiscarded = true;
    }
  T.InLibrary = true;
  while (!LeavesByException && __cxa_end_catch &&
         T.Exceptions.Handling.Size > F.HandlingCount) {
    if (void *InFlight =
            T.Exceptions.Handling.Items[--T.Exceptions.Handling.Size])
      __cxa_begin_catch(InFlight);
    __cxa_end_catch();
  }
  for (Word At = T.Exceptions.Thrown.Size; At-- > 0;) {
    ThrownObject &Each = T.Exceptions.Thrown.Items[At];
    Each.IsDiscarded = false;
    if (void *Object = reinterpret_cast<void *>(Each.Memory.Start);
        Each.Scope == &F && !Each.IsThrown) {
      forget(T, Object);
      __cxa_free_exception(Object);
    }
  }
}

static bool isInFlight(Thread &T, void *Exception) {
  return T.Exceptions.Handling.Size != 0 &&
         T.Exceptions.Handling.end()[-1] == Exception;
}

extern "C" {
void *
tmlower::runtime::__tmlower_direct___cxa_allocate_exception(size_t Bytes) {
  Thread &T = self();
  if (!enterLibrary(T))
    return nullptr;
  void *Object = __cxa_allocate_exception(Bytes);
  T.Exceptions.Undo = undoExceptions;
  T.Exceptions.Thrown.append() = {
      {Word(Object), Bytes ? Bytes : 1}, T.Innermost, ++T.Exceptions.Made};
  return Object;
}

void __tmlower_direct___cxa_free_exception(void *Object) {
  Thread &T = self();
  forget(T, Object);
  T.InLibrary = true;
  __cxa_free_exception(Object);
}

void tmlower::runtime::__tmlower_direct___cxa_throw(void *Object,
                                                    const TypeInfo *Type,
                                                    Destructor Destroy) {
  if (ThrownObject *Own = self().Exceptions.find(Word(Object)))
    Own->IsThrown = true;
  __cxa_throw(Object, Type, Destroy);
}

void __tmlower_exception_landed(Thread *T, void *Exception) {
  T->Exceptions.Undo = undoExceptions;
  T->Exceptions.Handling.append() = Exception;
}

void __tmlower_exception_resumed(Thread *T, void *Exception) {
  T->Exceptions.Handling.Size -= isInFlight(*T, Exception);
}

void *__tmlower_direct___cxa_begin_catch(void *Exception) {
  Thread &T = self();
  __tmlower_exception_resumed(&T, Exception);
  __tmlower_exception_landed(&T, nullptr);
  return __cxa_begin_catch(Exception);
}

void __tmlower_direct___cxa_end_catch() {
  Thread &T = self();
  // An exception that leaves the handler is in flight above it.
  Word Handler = T.Exceptions.Handling.Size;
  while (Handler > 0 && T.Exceptions.Handling.Items[Handler - 1])
    --Handler;
  if (Handler > 0)
    T.Exceptions.Handling.removeIf(
        [&](void *&Each) {
          return &Each == T.Exceptions.Handling.Items + Handler - 1;
        },
        Handler - 1);
  T.InLibrary = true;
  __cxa_end_catch();
}

/// An exception may die inside the transaction that threw it, or after it.
void __tmlower_destroy_exception(void *Object, Destructor Plain,
                                 Destructor Instrumented) {
  Thread &T = self();
  bool IsDestroyed = disposeIfRescued(T, Object);
  ThrownObject *Own = T.Exceptions.find(Word(Object));
  T.InLibrary = false;
  if (Plain && !IsDestroyed && !(Own && Own->IsDiscarded))
    (Own && T.Logging ? Instrumented : Plain)(Object);
  forget(T, Object);
  T.InLibrary = true;
}
}
