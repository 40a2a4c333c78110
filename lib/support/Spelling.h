// Helps with a misspelt name.
#pragma once

#include <string>
#include <vector>

namespace tmlower {

/// "unknown WHAT 'NAME'; did you mean 'NEAREST'?"
std::string unknownName(const std::string &What, const std::string &Name,
                        const std::vector<std::string> &Valid);

} // namespace tmlower
