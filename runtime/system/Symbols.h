// Names a function or a variable by its address. The loader knows only the
// exported ones, so the file of each object with blocks is mapped as it is
// loaded: the program may later give up opening files.
#pragma once

#include "runtime/system/LoadedObject.h"

namespace tmlower::runtime {

struct SymbolFile;
struct SymbolName {
  char Text[512];
};

/// Only one thread at a time may add or remove.
struct SymbolFiles {
  void add(const LoadedObject &Object);
  void remove(const LoadedObject &Object);

  void printFunction(void *Address) const;
  /// The variable that holds \p Address, or else the address.
  SymbolName nameOfData(Word Address) const;

  Atomic<SymbolFile *> First;
};

/// An executable that is not position-independent takes a stub of its own for
/// the address of a library's function.
bool isStub(void *Address);

} // namespace tmlower::runtime
