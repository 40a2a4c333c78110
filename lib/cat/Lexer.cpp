#include "cat/Lexer.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace tmlower;
using namespace tmlower::cat;

static constexpr llvm::StringLiteral Keywords[] = {
    "acyclic", "and",       "as",           "assert",      "begin",
    "call",    "catdep",    "debug",        "default",     "do",
    "else",    "empty",     "end",          "enum",        "flag",
    "forall",  "from",      "fun",          "if",          "in",
    "include", "let",       "instructions", "irreflexive", "match",
    "rec",     "procedure", "show",         "then",        "try",
    "unshow",  "variant",   "when",         "with",        "undefined_unless"};

static constexpr llvm::StringLiteral Symbols[] = {
    "^-1", "->", "||", "&&", "++", "(", ")", "[", "]", "{", "}", "|",
    "&",   ";",  "\\", "*",  "+",  "?", "~", ",", "=", "_", "0"};

static size_t skipComment(const SourceText &Source, size_t Start) {
  llvm::StringRef Text = Source.text();
  unsigned Depth = 0;
  for (size_t At = Start; At < Text.size(); ++At) {
    llvm::StringRef Pair = Text.substr(At, 2);
    if (Pair != "(*" && Pair != "*)")
      continue;
    Depth += Pair == "(*" ? 1 : -1;
    ++At;
    if (Depth == 0)
      return At + 1;
  }
  Source.fail(Start, "this comment is never closed");
}

static size_t nameLength(llvm::StringRef Rest) {
  size_t Length = Rest[0] == '_';
  if (!llvm::isAlpha(Rest[Length]))
    return 0;
  while (llvm::isAlnum(Rest[Length]) ||
         llvm::StringRef("_.-").contains(Rest[Length]))
    ++Length;
  if (Rest.substr(Length - 1, 2) == "->")
    return Length - 1;
  return Length + (Rest[Length] == '\'');
}

std::vector<Token> cat::tokenize(const SourceText &Source) {
  std::vector<Token> Tokens;
  llvm::StringRef Text = Source.text();
  for (size_t At = 0; At < Text.size();) {
    llvm::StringRef Rest = Text.substr(At);
    if (llvm::isSpace(Rest[0])) {
      ++At;
    } else if (Rest[0] == '#' || Rest.starts_with("//")) {
      At += Rest.find('\n');
    } else if (Rest.starts_with("(*")) {
      At = skipComment(Source, At);
    } else if (Rest[0] == '"') {
      size_t Close = Rest.find('"', 1);
      if (Close == llvm::StringRef::npos)
        Source.fail(At, "this string is never closed");
      Tokens.push_back({Token::String, Rest.slice(1, Close).str(), At});
      At += Close + 1;
    } else if (Rest[0] == '\'') {
      size_t Length = nameLength(Rest.drop_front());
      if (Length == 0)
        Source.fail(At, "expected a tag's name after this quote");
      Tokens.push_back({Token::TagName, Rest.substr(1, Length).str(), At});
      At += Length + 1;
    } else if (size_t Length = nameLength(Rest)) {
      llvm::StringRef Word = Rest.take_front(Length);
      bool Reserved = llvm::is_contained(Keywords, Word);
      Tokens.push_back(
          {Reserved ? Token::Keyword : Token::Name, Word.str(), At});
      At += Length;
    } else {
      const auto *Found = llvm::find_if(
          Symbols, [&](llvm::StringRef S) { return Rest.starts_with(S); });
      if (Found == std::end(Symbols))
        Source.fail(At, llvm::isPrint(Rest[0])
                            ? "unexpected '" + Rest.take_front().str() + "'"
                            : "unexpected character outside a comment");
      Tokens.push_back({Token::Symbol, Found->str(), At});
      At += Found->size();
    }
  }
  Tokens.push_back({Token::End, "the end of the file", Text.size() - 1});
  return Tokens;
}
