// Reads words and symbols from a stretch of a litmus file.
#pragma once

#include "isa/Statement.h"
#include "litmus/Test.h"

#include "llvm/ADT/StringExtras.h"

#include <optional>

namespace tmlower::litmus {

class Cursor {
public:
  /// \p Text is the whole file, with its comments blanked.
  Cursor(const SourceText &Source, llvm::StringRef Text, size_t Begin,
         size_t End)
      : Source(&Source), Text(Text), At(Begin), End(End) {}

  Cursor part(size_t From, size_t To) const {
    return {*Source, Text, From, To};
  }
  size_t offset() {
    while (At < End && llvm::isSpace(Text[At]))
      ++At;
    return At;
  }
  llvm::StringRef rest() { return Text.slice(offset(), End); }
  bool atEnd() { return offset() == End; }
  void skip(size_t Count) { At = std::min(offset() + Count, End); }
  [[noreturn]] void fail(const std::string &Cause) {
    Source->fail(std::min(offset(), Text.size() - 1), Cause);
  }

  bool accept(llvm::StringRef Symbol) {
    bool Found = rest().starts_with(Symbol);
    At += Found ? Symbol.size() : 0;
    return Found;
  }
  void expect(llvm::StringRef Symbol) {
    if (!accept(Symbol))
      fail("expected '" + Symbol.str() + "'");
  }
  /// Letters, digits, '_' and '.'; empty if there are none.
  llvm::StringRef peekWord() {
    return rest().take_while(
        [](char C) { return llvm::isAlnum(C) || C == '_' || C == '.'; });
  }
  bool acceptWord(llvm::StringRef Word) {
    return peekWord() == Word && accept(Word);
  }
  std::string word(const std::string &What) {
    llvm::StringRef Word = peekWord();
    if (Word.empty())
      fail("expected " + What);
    At += Word.size();
    return Word.str();
  }
  std::optional<Int> number() {
    Cursor After = *this;
    bool Negative = After.accept("-");
    llvm::StringRef Digits = After.peekWord();
    if (Digits.empty() || !llvm::isDigit(Digits[0]))
      return std::nullopt;
    std::optional<Int> Number = isa::parseNumber(Digits, 128);
    if (!Number)
      fail("expected a number that fits in 128 bits");
    At = After.At + Digits.size();
    return Negative ? -UnsignedInt(*Number) : *Number;
  }

private:
  const SourceText *Source;
  llvm::StringRef Text;
  size_t At, End;
};

} // namespace tmlower::litmus
