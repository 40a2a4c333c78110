// The data files that are compiled into the tools.
#pragma once

#include <span>
#include <string_view>

namespace tmlower {

struct ShippedFile {
  std::string_view Name;
  std::string_view Text;
};

std::span<const ShippedFile> shipped_architectures();
std::span<const ShippedFile> shipped_mappings();
std::span<const ShippedFile> shipped_models();

} // namespace tmlower
