// Runs a cat file's definitions, functions and includes to build its graph.
#pragma once

#include "cat/GraphBuilder.h"
#include "cat/Includes.h"

namespace tmlower::cat {

/// Adds the checks of \p Main to \p Result, starting from the prelude's names.
void elaborate(const ModelFile &Main, const Architecture *For, Model &Result,
               GraphBuilder &Graph);

} // namespace tmlower::cat
