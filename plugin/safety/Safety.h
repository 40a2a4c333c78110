// Refuses what the language forbids in atomic blocks and in functions declared
// safe. The pass has the last word on what the code really does.
#pragma once

#include "plugin/safety/Reports.h"

namespace clang {
class Sema;
} // namespace clang

namespace tmlower {

/// Checks the translation unit, and instantiates the extern templates that
/// transactions reach, such as the members of std::string, since only a visible
/// body can be instrumented. If safety is inferred, a transaction may reach any
/// function.
void checkSafety(clang::Sema &S, Reports &Found, bool Infers, bool Optimises);

} // namespace tmlower
