// Reads a compiler's mapping out of the code that it emits for small probes.
#pragma once

#include <string>
#include <vector>

namespace tmlower::lift {

/// The text of a mapping file. Throws InputError.
std::string extractMapping(const std::vector<std::string> &Compiler);

} // namespace tmlower::lift
