// Recognises a recursion over a set that cannot see the order of its members.
#pragma once

#include "cat/Value.h"

namespace tmlower::cat {

/// If \p Match reads "match S with {} -> a || x ++ rest -> b | f rest end",
/// with
/// '|', '&' or '++', and b uses neither S nor rest, returns the name f. The
/// result then depends on neither order nor repeats, provided that f is the
/// function of S whose body this is.
const Expr *foldingFunction(const Expr &Match, Budget &Limit);

} // namespace tmlower::cat
