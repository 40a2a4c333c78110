// A page that needs no other file.
#pragma once

#include <optional>
#include <string>

namespace tmlower {

class HtmlPage {
public:
  explicit HtmlPage(std::string Title) : Title(std::move(Title)) {}

  void addText(const std::string &Heading, const std::string &Preformatted);
  void addPicture(const std::string &Heading,
                  const std::optional<std::string> &Svg,
                  const std::string &Caption);
  std::string str() const;

private:
  std::string Title, Body;
};

} // namespace tmlower
