// Objects of the C++ library that own one counted handle: an exception has a
// message, and a locale has its facets.
#include "runtime/library/Library.h"

using namespace tmlower::runtime;

/// The destructor needs nothing but the handle, so a copy will do for it,
/// whatever becomes of the object's memory.
static Action releaseOf(Action::Kind What, void **Object, void *Destroy,
                        Word Handle) {
  return {What,
          [](const Action &Step) {
            void *Copy[] = {Step.Extra[0], Step.Extra[0]};
            reinterpret_cast<void (*)(void **)>(Step.Extra[1])(Copy);
          },
          static_cast<void *>(Object),
          0,
          {Object[Handle], Destroy}};
}

extern "C" {
void __tmlower_owner_constructed(Thread *T, void **Object, void *Destroy,
                                 Word Handle) {
  Action Undo = releaseOf(Action::Constructed, Object, Destroy, Handle);
  if (ThrownObject *Holder = T->Exceptions.find(Word(Object)))
    Undo.Size = Holder->Number;
  whenUndone(*T, Undo);
  // Only a message follows the address of a virtual table.
  if (Handle != 0)
    T->Actions.Acquired +=
        __builtin_strlen(static_cast<const char *>(Object[Handle]));
}

void __tmlower_destroy_owner(Thread *T, void **Object, void *Destroy,
                             Word Handle) {
  if (!becomeAlone(*T, "an exception or a locale"))
    return;
  whenCommitted(*T, releaseOf(Action::Destroyed, Object, Destroy, Handle));
  reclaimIfDue(*T);
}

/// The library's own would give the old handle back at once.
void __tmlower_assign_owner(Thread *T, void **Object, void *Destroy,
                            Word Handle, void *From,
                            void (*Copy)(void **, void *)) {
  if (enterLibrary(*T))
    __tmlower_will_write(T, static_cast<void *>(Object + Handle),
                         sizeof *Object);
  if (T->Unwinding != Cause::None)
    return;
  void *New[2];
  Copy(New, From);
  whenCommitted(*T, releaseOf(Action::Destroyed, Object, Destroy, Handle));
  Object[Handle] = New[Handle];
  __tmlower_owner_constructed(T, Object, Destroy, Handle);
}
}
