#include "arch/x86/Syntax.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace tmlower;
using namespace tmlower::x86;

static constexpr StringRef Classic[] = {"ax", "bx", "cx", "dx",
                                        "si", "di", "bp", "sp"};

static bool isName(StringRef Text) {
  return !Text.empty() && !llvm::isDigit(Text[0]) &&
         llvm::all_of(Text, [](char Each) {
           return llvm::isAlnum(Each) || Each == '_' || Each == '.';
         });
}

int Register::rank(StringRef Name) {
  size_t Rank = llvm::find(Classic, Name.drop_front().lower()) - Classic;
  return Rank < std::size(Classic) ? Rank : Rank + Name.size();
}

std::optional<Register> Register::parse(StringRef Text, Syntax In) {
  bool IsWide = In == Syntax::Att, MayBeSymbolic = Text.consume_front("%");
  std::string Lowered = Text.lower();
  StringRef Word = Lowered;
  for (StringRef Stem : Classic) {
    bool HasHalves = Stem[1] == 'x';
    auto Is = [&](StringRef Before, StringRef Middle, StringRef After) {
      StringRef Rest = Word;
      return Rest.consume_front(Before) && Rest.consume_front(Middle) &&
             Rest == After;
    };
    StringRef Short = HasHalves ? Stem.take_front() : Stem;
    bool IsHigh = HasHalves && Is("", Short, "h");
    unsigned Bytes = IsWide && Is("r", Stem, "") ? 8
                     : Is("e", Stem, "")         ? 4
                     : Word == Stem              ? 2
                     : IsHigh || ((HasHalves || IsWide) && Is("", Short, "l"))
                         ? 1
                         : 0;
    if (Bytes)
      return Register{IsWide ? "r" + Stem.str() : "E" + Stem.upper(), Bytes,
                      IsHigh};
  }
  unsigned Number;
  if (IsWide && Word.consume_front("r") && !Word.consumeInteger(10, Number) &&
      Number >= 8 && Number < 16)
    for (auto [Size, Suffix] : llvm::enumerate(std::array{"b", "w", "d", ""}))
      if (Word == Suffix)
        return Register{"r" + std::to_string(Number), 1u << Size};
  if (MayBeSymbolic && isName(Text))
    return Register{"%" + Text.str(), IsWide ? 8u : 4u};
  return std::nullopt;
}

/// Adds a register, a location or a number to an address.
static bool addPart(Argument &Memory, StringRef Text, Syntax In) {
  Text = Text.trim();
  if (Text.equals_insensitive("%rip"))
    return Memory.FromNext = true;
  if (std::optional<Int> Number = isa::parseNumber(Text)) {
    Memory.Number += *Number;
    return true;
  }
  if (std::optional<Register> Found = Register::parse(Text, In))
    return Found->Bytes >= 4 &&
           !std::exchange(Memory.Base ? Memory.Index : Memory.Base, Found);
  return isName(Text) && std::exchange(Memory.Location, Text).empty();
}

static bool setIndex(Argument &Memory, StringRef Index, StringRef Scale,
                     Syntax In) {
  std::optional<Register> Found = Register::parse(Index.trim(), In);
  Memory.Scale = isa::parseNumber(Scale.trim()).value_or(0);
  return Found && Found->Bytes >= 4 && !std::exchange(Memory.Index, Found) &&
         llvm::is_contained<Int>({1, 2, 4, 8}, Memory.Scale);
}

/// "base+index*scale+number"
static bool parseSum(Argument &Memory, StringRef Text, Syntax In) {
  do {
    StringRef Part = Text.take_front(Text.find_first_of("+-", 1));
    Text = Text.drop_front(Part.size());
    Part.consume_front("+");
    auto [Index, Scale] = Part.split('*');
    if (!(Scale.empty() ? addPart(Memory, Part, In)
                        : setIndex(Memory, Index, Scale, In)))
      return false;
  } while (!Text.empty());
  return true;
}

/// "number(base,index,scale)"
static bool parseTriple(Argument &Memory, StringRef Text, Syntax In) {
  auto [Before, Inside] = Text.split('(');
  if (!Before.empty() && !parseSum(Memory, Before, In))
    return false;
  if (!Text.contains('('))
    return true;
  if (!Inside.consume_back(")"))
    return false;
  auto Parts = isa::splitOperands(Inside);
  return !Parts.empty() && Parts.size() <= 3 &&
         (Parts[0].empty() || parseSum(Memory, Parts[0], In)) &&
         (Parts.size() == 1 ||
          setIndex(Memory, Parts[1], Parts.size() == 3 ? Parts[2] : "1", In));
}

std::optional<Argument> Argument::parse(StringRef Text, Syntax In,
                                        bool IsCompiled) {
  if (std::optional<Register> Found = Register::parse(Text, In))
    return Argument{InRegister, Found};
  if (Text.consume_front("$") || !IsCompiled)
    if (std::optional<Int> Number = isa::parseNumber(Text.trim()))
      return Argument{.What = Immediate, .Number = *Number};
  Argument Made{Memory};
  Made.InThread = IsCompiled && Text.consume_front("%fs:");
  bool Parsed =
      Text.consume_front("[")
          ? Text.consume_back("]") && parseSum(Made, Text.trim(), In)
          : (IsCompiled || Text.contains('(')) && parseTriple(Made, Text, In);
  // A location's name stands for its address, however that is reached.
  if (!Made.Location.empty())
    Made.FromNext = false;
  return Parsed && (IsCompiled || !Made.FromNext) ? std::optional(Made)
                                                  : std::nullopt;
}

bool x86::jumps(StringRef Mnemonic) {
  return Mnemonic.starts_with("j") || Mnemonic == "xbegin";
}

static std::string inlineOperand(const Argument &Of, InlineNames &Names) {
  auto Modifier = [](unsigned Bytes) {
    return Bytes == 8 ? "q" : Bytes == 4 ? "k" : Bytes == 2 ? "w" : "b";
  };
  if (Of.What == Argument::Immediate)
    return "$" + decimal(Of.Number);
  if (Of.What == Argument::InRegister)
    return Names.ofRegister(Of.Base->Name,
                            Of.Base->IsHigh ? "h" : Modifier(Of.Base->Bytes));
  const char *Width = Modifier(Of.Base    ? Of.Base->Bytes
                               : Of.Index ? Of.Index->Bytes
                                          : 8);
  std::vector<std::string> Parts;
  if (!Of.Location.empty())
    Parts.push_back(Names.ofLocation(Of.Location, Width));
  if (Of.Base || Parts.empty())
    Parts.push_back(Of.Base ? Names.ofRegister(Of.Base->Name, Width) : "");
  if (Of.Index)
    Parts.push_back(Names.ofRegister(Of.Index->Name, Width) + "," +
                    decimal(Of.Scale));
  return decimal(Of.Number) + "(" + llvm::join(Parts, ",") + ")";
}

std::string x86::asInlineAssembly(const isa::Statement &S, InlineNames &Names,
                                  Syntax In, StringRef Suffix) {
  StringRef Name = S.Mnemonic;
  if (Name.starts_with("nop"))
    return "nop";
  if (Name.starts_with("ret"))
    return "jmp " + Names.ofLabel("");
  if (jumps(Name))
    return S.Mnemonic + " " + Names.ofLabel(S.Operands[0]);
  std::vector<std::string> Parts;
  // A symbolic register has the width that the mnemonic gives it.
  size_t Size = StringRef("bwlq").find((Name + Suffix).str().back());
  for (StringRef Each : S.Operands) {
    Argument Parsed = *Argument::parse(Each, In, false);
    if (Parsed.What == Argument::InRegister && Parsed.Base->Name[0] == '%' &&
        Size != StringRef::npos)
      Parsed.Base->Bytes = 1 << Size;
    Parts.push_back(inlineOperand(Parsed, Names));
  }
  if (In == Syntax::Intel)
    std::ranges::reverse(Parts);
  return (S.HasPrefix ? "lock " : "") + S.Mnemonic + Suffix.str() + " " +
         llvm::join(Parts, ",");
}
