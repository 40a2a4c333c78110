#include "arch/arm/Operands.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace tmlower;
using namespace tmlower::arm;

std::optional<Register> Register::parse(StringRef Text) {
  if (Text.equals_insensitive("sp") || Text.equals_insensitive("wsp"))
    return Register{"SP", Text.size() == 2 ? U64 : U32};
  if (Text.equals_insensitive("fp") || Text.equals_insensitive("lr"))
    return Register{Text.equals_insensitive("fp") ? "X29" : "X30", U64};
  bool IsWord = Text.consume_front_insensitive("w"),
       HasWidth = IsWord || Text.consume_front_insensitive("x");
  IntType Type = IsWord ? U32 : U64;
  if (isa::isSymbolicRegister(Text))
    return Register{Text.str(), Type};
  if (HasWidth && Text.equals_insensitive("zr"))
    return Register{"XZR", Type};
  if (unsigned Number;
      HasWidth && !Text.getAsInteger(10, Number) && Number < 31)
    return Register{"X" + std::to_string(Number), Type};
  return std::nullopt;
}

Register Operands::parse(StringRef Text) const {
  if (std::optional<Register> Found = Register::parse(Text))
    return *Found;
  StringRef Name = Text.ltrim("{ ");
  if (Name.size() > 1 && llvm::isDigit(Name[1]) &&
      StringRef("vqdshbzp").contains(llvm::toLower(Name[0])))
    A.refuse(Text, "vectors or floating point");
  A.expected("a register", Text);
}

Operand Operands::valueOf(const Register &Of) {
  return Of.isZero() ? Operand() : A.get(Of.Name);
}

Operand Operands::get(size_t Index, IntType Type) {
  Register Found = registerAt(Index);
  if (Found.Type != Type)
    A.expected(Type == U32 ? "a W register" : "an X register", A.text(Index));
  return valueOf(Found);
}

void Operands::set(size_t Index, Operand To) {
  if (Register Found = registerAt(Index); !Found.isZero())
    A.set(Found.Name, To, Found.Type);
}

static bool looksImmediate(StringRef Text) {
  return !Text.empty() &&
         (Text[0] == '#' || Text[0] == '-' || llvm::isDigit(Text[0]));
}

bool Operands::isImmediate(size_t Index) const {
  return looksImmediate(A.text(Index));
}

Operand Operands::shift(StringRef Kind, Operand Of, Operand Count,
                        IntType Type) {
  if (Kind != "ror")
    return A.compute(Kind == "lsl" ? Fn::ShiftLeft : Fn::ShiftRight,
                     Kind == "asr" ? Type.asSigned() : Type, Of, Count);
  Operand Back = A.compute(Fn::Sub, Type, {}, Count);
  return A.rotateLeft(Of, A.compute(Fn::And, Type, Back, Int(Type.bits() - 1)),
                      Type);
}

Operand Operands::modified(StringRef Text, StringRef Modifier, IntType Type) {
  std::string Lowered = Modifier.take_while(llvm::isAlpha).lower();
  StringRef Kind = Lowered, Count = digits(Modifier.drop_front(Kind.size()));
  bool Shifts =
      llvm::is_contained<StringRef>({"lsl", "lsr", "asr", "ror"}, Kind);
  size_t Size =
      Kind.size() == 4 && (Kind.starts_with("uxt") || Kind.starts_with("sxt"))
          ? StringRef("bhwx").find(Kind.back())
          : StringRef::npos;
  if (!Modifier.empty() && !Shifts && Size == StringRef::npos)
    A.expected("a shift or an extension", Modifier);
  Operand Given;
  if (looksImmediate(Text)) {
    Given = A.number(digits(Text));
  } else {
    Register Found = parse(Text);
    if (Found.Type != Type && (Size == StringRef::npos || Size == 3))
      A.expected(Type == U32
                     ? "a W register"
                     : "an X register, or a W register and UXTW or SXTW",
                 Text);
    Given = valueOf(Found);
  }
  if (Modifier.empty())
    return Given;
  if (Shifts)
    return shift(Kind, Given, Int(A.numberUpTo(Count, Type.bits() - 1)), Type);
  Given = A.convert(Given, {uint8_t(1 << Size), Kind[0] == 's'});
  return Count.empty() ? Given
                       : shift("lsl", Given, Int(A.numberUpTo(Count, 4)), Type);
}

Operand Operands::flexible(size_t Index, IntType Type) {
  A.requireOperands(Index + 1, Index + 2);
  return modified(A.text(Index),
                  Index + 1 < A.numOperands() ? A.text(Index + 1) : "", Type);
}

Operands::Address Operands::address(size_t Index) {
  StringRef Text = A.text(Index);
  Address Made{{}, Text.consume_back("!")};
  Text = Text.rtrim();
  if (!Text.consume_front("[") || !Text.consume_back("]"))
    A.expected("an address", A.text(Index));
  auto Parts = isa::splitOperands(Text);
  if (Parts.empty() || Parts.size() > 3)
    A.expected("an address", A.text(Index));
  Register Base = parse(Parts[0]);
  if (Base.Type != U64 || Base.isZero())
    A.expected("an X register as the base", Parts[0]);
  Made.At = valueOf(Base);
  if (Parts.size() > 1)
    Made.At =
        A.compute(Fn::Add, U64, Made.At,
                  modified(Parts[1], Parts.size() > 2 ? Parts[2] : "", U64));
  bool MayPostIndex = Parts.size() == 1 && !Made.IsPreIndexed;
  A.requireOperands(Index + 1, Index + 1 + MayPostIndex);
  if (Made.IsPreIndexed || A.numOperands() > Index + 1) {
    for (size_t Other = 0; Other < Index; ++Other)
      if (registerAt(Other).Name == Base.Name)
        A.fail("a base that is written back cannot also be transferred");
    Made.Base = A.registerNamed(Base.Name);
    Made.NewBase = Made.IsPreIndexed
                       ? Made.At
                       : A.compute(Fn::Add, U64, Made.At, immediate(Index + 1));
  }
  return Made;
}

void Operands::writeBack(const Address &Used) {
  if (Used.Base >= 0)
    A.set(Used.Base, Used.NewBase);
}

std::optional<Operand> Operands::condition(StringRef Code) {
  constexpr const char *Opposites[][2] = {
      {"ne", "eq"}, {"cc", "cs"}, {"lo", "hs"}, {"pl", "mi"},
      {"vc", "vs"}, {"ls", "hi"}, {"ge", "lt"}, {"gt", "le"}};
  for (auto [Negated, Plain] : Opposites)
    if (Code == Negated)
      return A.isZero(*condition(Plain));
  if (Code == "al" || Code == "nv")
    return Int(1);
  if (Code == "eq" || Code == "mi" || Code == "vs" || Code == "cs" ||
      Code == "hs")
    return A.get(Code == "eq"   ? ".z"
                 : Code == "mi" ? ".n"
                 : Code == "vs" ? ".v"
                                : ".c");
  if (Code == "hi")
    return A.compute(Fn::AndNot, U8, A.get(".c"), A.get(".z"));
  if (Code == "lt")
    return A.compute(Fn::Xor, U8, A.get(".n"), A.get(".v"));
  if (Code == "le")
    return A.compute(Fn::Or, U8, *condition("lt"), A.get(".z"));
  return std::nullopt;
}

Operand Operands::conditionAt(size_t Index) {
  A.requireOperands(Index + 1);
  std::optional<Operand> Holds = condition(A.text(Index).lower());
  if (!Holds)
    A.expected("a condition", A.text(Index));
  return *Holds;
}

void Operands::setFlags(Operand N, Operand Z, Operand C, Operand V) {
  const Operand Values[] = {N, Z, C, V};
  for (auto [Name, To] : llvm::zip(Flags, Values))
    A.set(Name, To);
}

static std::string withInlineRegisters(StringRef Text, InlineNames &Names) {
  auto IsInWord = [](char Each) {
    return llvm::isAlnum(Each) || Each == '_' || Each == '%';
  };
  std::string Result;
  while (!Text.empty()) {
    StringRef Word =
        Text.take_front(std::max<size_t>(Text.take_while(IsInWord).size(), 1));
    std::optional<Register> Found = Register::parse(Word);
    Result +=
        Found && !Found->isZero()
            ? Names.ofRegister(Found->Name, Found->Type == U32 ? "w" : "x")
            : Word.str();
    Text = Text.drop_front(Word.size());
  }
  return Result;
}

std::string arm::asInlineAssembly(const isa::Statement &S, InlineNames &Names) {
  StringRef Name = S.Mnemonic;
  if (Name == "ret")
    return "b " + Names.ofLabel("");
  bool Jumps = Name == "b" || Name.starts_with("b.") ||
               Name.starts_with("cb") || Name.starts_with("tb");
  std::vector<std::string> Parts;
  for (const StringRef &Each : S.Operands)
    Parts.push_back(Jumps && &Each == &S.Operands.back()
                        ? Names.ofLabel(Each)
                        : withInlineRegisters(Each, Names));
  // Newer assemblers have no TME, so a test without it must not ask for it.
  bool IsTme = Name == "tstart" || Name == "tcommit" || Name == "tcancel";
  return (IsTme ? ".arch_extension tme\n" : "") + S.Mnemonic + " " +
         llvm::join(Parts, ",");
}
