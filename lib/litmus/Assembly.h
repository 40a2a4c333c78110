// Reads the columns of an assembly test.
#pragma once

#include "litmus/Cursor.h"

namespace tmlower::litmus {

/// \p InitialState is looked at only for the symbolic registers that it names.
void parseAssemblyThreads(Test &Result, Cursor In,
                          llvm::StringRef InitialState);

} // namespace tmlower::litmus
