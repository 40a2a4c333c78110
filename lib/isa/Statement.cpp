#include "isa/Statement.h"

#include "llvm/ADT/APInt.h"
#include "llvm/ADT/StringExtras.h"

using namespace tmlower;
using namespace tmlower::isa;
using llvm::StringRef;

static StringRef takeMnemonic(StringRef &Text) {
  Text = Text.ltrim();
  StringRef Word = Text.take_while([](char Each) {
    return llvm::isAlnum(Each) || StringRef("_.+-").contains(Each);
  });
  Text = Text.drop_front(Word.size());
  return Word;
}

Statement::Statement(StringRef Text, StringRef Prefix) {
  StringRef Word = takeMnemonic(Text);
  HasPrefix = !Prefix.empty() && Word.equals_insensitive(Prefix);
  Mnemonic = (HasPrefix ? takeMnemonic(Text) : Word).lower();
  Operands = splitOperands(Text);
}

llvm::SmallVector<StringRef, 5> isa::splitOperands(StringRef Text) {
  llvm::SmallVector<StringRef, 5> Operands;
  Text = Text.trim();
  size_t Start = 0;
  int Depth = 0;
  for (size_t At = 0; At < Text.size(); ++At) {
    Depth += (Text[At] == '(' || Text[At] == '[') -
             (Text[At] == ')' || Text[At] == ']');
    if (Text[At] == ',' && Depth == 0)
      Operands.push_back(Text.slice(std::exchange(Start, At + 1), At).trim());
  }
  if (!Text.empty())
    Operands.push_back(Text.substr(Start).trim());
  return Operands;
}

bool isa::isSymbolicRegister(StringRef Text) {
  return Text.consume_front("%") && !Text.empty() &&
         llvm::all_of(Text, [](char Each) {
           return llvm::isAlnum(Each) || Each == '_';
         });
}

std::optional<Int> isa::parseNumber(StringRef Text, unsigned Bits) {
  constexpr size_t MaxDigits = 64;
  bool Negative = Text.consume_front("-");
  unsigned Radix = Text.consume_front_insensitive("0x") ? 16 : 10;
  llvm::APInt Read;
  if (Text.size() > MaxDigits || Text.getAsInteger(Radix, Read) ||
      Read.getActiveBits() > Bits)
    return std::nullopt;
  Read = Read.zextOrTrunc(128);
  UnsignedInt Magnitude = UnsignedInt(Read.extractBitsAsZExtValue(64, 64))
                              << 64 |
                          Read.extractBitsAsZExtValue(64, 0);
  return Negative ? -Magnitude : Magnitude;
}
