// Exceptions and static locals inside a transaction. Both first make it the
// only one, so that no conflict can interrupt them.
#include "Library.h"

using namespace tmlower::runtime;

namespace {
struct TypeInfo {
  const TypeInfo *const *Table;
  const char *Name;
};
using Destructor = void (*)(void *);
} // namespace

extern "C" {
void *__cxa_allocate_exception(size_t);
void *__cxa_begin_catch(void *);
void __cxa_end_catch();
const TypeInfo *__cxa_current_exception_type();
int __cxa_guard_acquire(void *);
void __cxa_guard_release(void *);
void __cxa_guard_abort(void *);
int __cxa_atexit(void *, void *, void *);
int __cxa_thread_atexit(void *, void *, void *);
}

static void releaseGuard(const Action &Step) {
  __cxa_guard_release(Step.Arguments[0]);
}

static Action *heldGuard(void *Guard) {
  for (Action *At = self().Actions.end(); At != self().Actions.begin();)
    if ((--At)->OnCommit == releaseGuard && At->Arguments[0] == Guard)
      return At;
  return nullptr;
}

template <int (*Register)(void *, void *, void *)>
static int registerOnCommit(void *Function, void *Object, void *Module) {
  whenCommitted(self(), {[](const Action &Step) {
                           Register(Step.Arguments[0], Step.Arguments[1],
                                    Step.Arguments[2]);
                         },
                         nullptr,
                         {Function, Object, Module}});
  return 0;
}

extern "C" {
/// The object is never rolled back, so atomic_cancel need not copy it.
void *__tmlower_direct___cxa_allocate_exception(size_t Bytes) {
  Thread &T = self();
  if (!becomeAlone(T))
    return nullptr;
  Range New{Word(__cxa_allocate_exception(Bytes)), Bytes},
      *Place = T.Exceptions.begin();
  while (Place != T.Exceptions.end() && Place->Size != 0 &&
         Place->Start != New.Start)
    ++Place;
  (Place == T.Exceptions.end() ? T.Exceptions.append() : *Place) = New;
  return reinterpret_cast<void *>(New.Start);
}

void *__tmlower_direct___cxa_begin_catch(void *Exception) {
  ++self().Catches;
  self().EndCatch = __cxa_end_catch;
  return __cxa_begin_catch(Exception);
}

void __tmlower_direct___cxa_end_catch() {
  --self().Catches;
  __cxa_end_catch();
}

/// An exception may die inside the transaction that threw it, or after it.
void __tmlower_destroy_exception(void *Object, Destructor Plain,
                                 Destructor Instrumented) {
  (self().Outermost && self().Logging ? Instrumented : Plain)(Object);
}

/// For the destructors of the library's exception classes, which have no
/// clones.
void __tmlower_destroy_library_object(void *Object, Destructor Destroy) {
  Thread *T = &self();
  Word Bottom = Word(__builtin_frame_address(0));
  if (!becomeAlone(*T))
    return;
  if (isCaptured(*T, Word(Object)) ||
      Range{Bottom, T->Outermost->StackTop - Bottom}.holds(Word(Object)))
    return Destroy(Object);
  whenCommitted(*T, {[](const Action &Step) {
                       reinterpret_cast<Destructor>(Step.Arguments[1])(
                           Step.Arguments[0]);
                     },
                     nullptr,
                     {Object, reinterpret_cast<void *>(Destroy)}});
}

/// Called as an exception leaves atomic_cancel, in plain and instrumented code.
void __tmlower_check_cancel_exception() {
  constexpr const char *Supported[] = {
      "St9exception",         "St11logic_error",  "St12domain_error",
      "St16invalid_argument", "St12length_error", "St12out_of_range",
      "St13runtime_error",    "St11range_error",  "St14overflow_error",
      "St15underflow_error",  "St9bad_alloc",     "St20bad_array_new_length",
      "St8bad_cast",          "St10bad_typeid",   "St13bad_exception"};
  constexpr char Template[] = "St12tx_exceptionI";
  if (const TypeInfo *Type = __cxa_current_exception_type()) {
    bool IsClass = strstr(Type->Table[-1]->Name, "class_type_info");
    if (!IsClass || strncmp(Type->Name, Template, sizeof Template - 1) == 0)
      return;
    for (const char *Each : Supported)
      if (strcmp(Type->Name, Each) == 0)
        return;
  }
  fatal("an exception of this type cannot leave atomic_cancel");
}

/// The guard stays held until the commit, and a rollback resets it.
int __tmlower_direct___cxa_guard_acquire(void *Guard) {
  Thread &T = self();
  if (!becomeAlone(T) || heldGuard(Guard) || !__cxa_guard_acquire(Guard))
    return 0;
  if (T.Logging)
    T.Actions.append() = {
        releaseGuard,
        [](const Action &Step) { __cxa_guard_abort(Step.Arguments[0]); },
        {Guard}};
  return 1;
}

void __tmlower_direct___cxa_guard_release(void *Guard) {
  if (!heldGuard(Guard))
    __cxa_guard_release(Guard);
}

void __tmlower_direct___cxa_guard_abort(void *Guard) {
  if (Action *Held = heldGuard(Guard))
    *Held = {};
  __cxa_guard_abort(Guard);
}

int __tmlower_direct___cxa_atexit(void *Function, void *Object, void *Module) {
  return registerOnCommit<__cxa_atexit>(Function, Object, Module);
}

int __tmlower_direct___cxa_thread_atexit(void *Function, void *Object,
                                         void *Module) {
  return registerOnCommit<__cxa_thread_atexit>(Function, Object, Module);
}
}
