// Has Graphviz turn DOT into SVG.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tmlower::picture {

/// Nothing where Graphviz is not installed.
std::optional<std::string> renderSvg(const std::string &Dot);
/// The same for many, in one run of Graphviz.
std::vector<std::string> renderSvgs(const std::vector<std::string> &Dots);

} // namespace tmlower::picture
