// What the runtime knows of C++ exceptions.
#pragma once

#include "runtime/core/Actions.h"

namespace tmlower::runtime {

struct TypeInfo {
  const void *Table;
  const char *Name;
};
using Destructor = void (*)(void *);

/// The compiler makes one for each thrown class that cannot outlive a rollback.
struct ExceptionType {
  const TypeInfo *Info;
  /// WhenDead is for the C++ runtime to call, and Destroy is instrumented.
  Destructor WhenDead, Destroy;
  /// Null if no copy would be whole without the original.
  void (*PlainCopy)(void *To, const void *From), (*Copy)(void *, const void *);
};

/// An exception object that instrumented code has allocated.
struct ThrownObject {
  Range Memory;
  /// The innermost pushed block that has run for all of its life.
  const Frame *Scope;
  /// The object's address may be used again, but its number is not.
  Word Number;
  bool IsThrown = false, IsDiscarded = false, WasLogged = false;
  /// Null if it is still whole after a rollback.
  const ExceptionType *Type = nullptr;
};

/// An exception that is leaving atomic_cancel by way of a copy.
struct RescuedException {
  void *Original, *Copy;
  const ExceptionType *Type;
  Word Bytes;
  /// What gives back all that the copy owns.
  Log<Action> Disposal = {};
  bool IsTaken = false;
};

struct ExceptionState {
  Log<ThrownObject> Thrown;
  /// The exceptions in flight, with null for each running handler.
  Log<void *> Handling;
  Log<RescuedException> Rescued;
  Word Made;
  /// The cancel that is under way lets an exception out.
  bool LeavesByCancel;
  const Site *LastToCancel;
  /// Set while an exception's copy is destroyed for show.
  Log<Action> *Disposal;
  // These are called through pointers, so that a C program needs no C++
  // library.
  void (*Undo)(Thread &, const Frame &, bool LeavesByException);
  void (*Rescue)(Thread &, const Frame &);

  ThrownObject *find(Word Address) const {
    for (ThrownObject &Each : Thrown)
      if (Each.Memory.holds(Address))
        return &Each;
    return nullptr;
  }
};

/// If \p Object has been replaced by a copy, it is already destroyed.
bool disposeIfRescued(Thread &T, void *Object);

extern "C" {
void *__cxa_allocate_exception(size_t);
[[noreturn]] void __cxa_throw(void *, const TypeInfo *, Destructor);
// C has cleanups, but only a program with C++ in it throws.
[[gnu::weak]] void __cxa_free_exception(void *);

void *__tmlower_direct___cxa_allocate_exception(size_t Bytes);
void __tmlower_direct___cxa_throw(void *Object, const TypeInfo *Type,
                                  Destructor Destroy);
}

} // namespace tmlower::runtime
