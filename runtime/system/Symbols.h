// Names a function or a variable by its address, from the symbols in its file.
// Unlike dladdr, this also knows those that are not exported.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

struct SymbolName {
  char Text[512];
};
void printFunction(void *Address);
/// The variable that holds \p Address, or else the address.
SymbolName nameOfData(Word Address);

} // namespace tmlower::runtime
