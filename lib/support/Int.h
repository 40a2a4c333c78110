// An integer wide enough for any register, location or C type of a test.
#pragma once

#include <string>

namespace tmlower {

__extension__ using Int = __int128;
__extension__ using UnsignedInt = unsigned __int128;

inline std::string decimal(UnsignedInt Number) {
  return (Number < 10 ? "" : decimal(Number / 10)) + char('0' + Number % 10);
}
inline std::string decimal(Int Number) {
  return Number < 0 ? "-" + decimal(-UnsignedInt(Number))
                    : decimal(UnsignedInt(Number));
}

} // namespace tmlower
