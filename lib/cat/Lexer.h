// Splits a cat file into tokens.
#pragma once

#include "support/SourceText.h"

namespace tmlower::cat {

struct Token {
  enum Kind { Name, Keyword, String, TagName, Symbol, End };

  Kind What;
  std::string Text;
  size_t Offset;
};

/// The last token is End.
std::vector<Token> tokenize(const SourceText &Source);

} // namespace tmlower::cat
