// The runtime, as it is stored in the plugin.
#pragma once

#include <string_view>

namespace tmlower {

std::string_view runtimeBitcode(bool Is64Bit, bool IsLittleEndian);

} // namespace tmlower
