#include "support/Spelling.h"

#include "llvm/ADT/StringRef.h"

#include <algorithm>

std::string tmlower::unknownName(const std::string &What,
                                 const std::string &Name,
                                 const std::vector<std::string> &Valid) {
  constexpr size_t LongestShown = 60;
  llvm::StringRef Shown = llvm::StringRef(Name).take_front(LongestShown);
  std::string Message = "unknown " + What + " '" + Shown.str() + "'";
  // Without replacements a swap of two letters costs no more than one slip.
  auto Distance = [&](const std::string &Other) {
    return std::pair(Shown.edit_distance_insensitive(Other, false),
                     Shown.edit_distance(Other));
  };
  auto Nearest = std::ranges::min_element(Valid, {}, Distance);
  if (Nearest != Valid.end())
    Message += "; did you mean '" + *Nearest + "'?";
  return Message;
}
