#include "arch/x86/Operands.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::x86;

bool Operands::is(std::initializer_list<StringRef> Stems) {
  StringRef Name = A.statement().Mnemonic;
  bool HasSuffix = !llvm::is_contained(Stems, Name);
  if (HasSuffix && (Name.empty() || !StringRef("bwlq").contains(Name.back()) ||
                    !llvm::is_contained(Stems, Name.drop_back())))
    return false;
  Stem = Name.drop_back(HasSuffix);
  setType(Name.take_back(HasSuffix));
  return true;
}

void Operands::setType(StringRef Suffix) {
  Type = Suffix.empty() ? U32
                        : isa::unsignedOf(1 << StringRef("bwlq").find(Suffix));
  if (Type == U64 && In == Syntax::Intel)
    A.fail("an X86 test has no 64-bit operands; use X86_64");
  bool Shifts = Stem.starts_with("s") || Stem.starts_with("ro");
  for (size_t Index = 0; Suffix.empty() && Index < A.numOperands(); ++Index)
    if (Argument Each = argument(Index);
        Each.What == Argument::InRegister &&
        (Index == 0 || !Shifts || Stem == "sub" || Stem == "sbb")) {
      Type = isa::unsignedOf(Each.Base->Bytes);
      return;
    }
}

Argument Operands::argument(size_t Index) const {
  StringRef Text = A.text(Index);
  if (In == Syntax::Att)
    Text = A.text(A.numOperands() - 1 - Index);
  if (StringRef Name = Text.ltrim("%xyzXYZ").take_front(2);
      Name.equals_insensitive("mm"))
    A.refuse(Text, "vectors or floating point");
  std::optional<Argument> Found = Argument::parse(Text, In, A.From.IsCompiled);
  if (!Found)
    A.expected("a register, a number or an address", Text);
  for (const std::optional<Register> &Each : {Found->Base, Found->Index}) {
    if (Each && Each->Name[0] == '%' && !A.isDeclared(Each->Name))
      A.fail("'" + Each->Name +
             "' is not a register, nor a symbolic one that "
             "the initial state names");
    if (Each && !A.From.IsCompiled &&
        StringRef(Each->Name).ends_with_insensitive("sp"))
      A.refuse(Text, "a stack");
  }
  return *Found;
}

Operand Operands::address(size_t Index) {
  Argument Of = argument(Index);
  if (Of.What != Argument::Memory)
    A.fail("expected an address among the operands of '" +
           A.statement().Mnemonic + "'");
  IntType Width = isa::unsignedOf(Of.Base    ? Of.Base->Bytes
                                  : Of.Index ? Of.Index->Bytes
                                             : 8);
  Operand Sum = Of.Location.empty() ? Operand() : A.addressOf(Of.Location);
  auto Add = [&](Operand More) { Sum = A.compute(Fn::Add, Width, Sum, More); };
  Add(Of.Number);
  if (Of.Base)
    Add(A.get(Of.Base->Name));
  if (Of.Index)
    Add(A.compute(Fn::Mul, Width, A.get(Of.Index->Name), Of.Scale));
  if (Of.InThread || Of.FromNext)
    Add(A.get(Of.InThread ? ".thread" : CompiledCode::NextInstruction));
  return Sum;
}

Register Operands::fixed(StringRef Name, unsigned Bytes) const {
  Register Found = *Register::parse(Name, In);
  Found.Bytes = Bytes;
  return Found;
}

Operand Operands::get(const Register &From) {
  Operand Whole = A.get(From.Name);
  return A.convert(From.IsHigh ? A.compute(Fn::ShiftRight, U64, Whole, Int(8))
                               : Whole,
                   isa::unsignedOf(From.Bytes));
}

void Operands::set(const Register &Which, Operand To) {
  if (Which.Bytes >= 4)
    return A.set(Which.Name, To, isa::unsignedOf(Which.Bytes));
  Int Shift = Which.IsHigh ? 8 : 0;
  A.set(Which.Name,
        A.merge(A.get(Which.Name), A.compute(Fn::ShiftLeft, U64, To, Shift),
                isa::lowBits(8 * Which.Bytes) << Shift));
}

/// The register of \p Of, which must have this many bytes.
static const Register &sized(const isa::Assembler &A, const Argument &Of,
                             unsigned Bytes) {
  if (Of.What == Argument::Immediate)
    A.fail("'" + A.statement().Mnemonic + "' cannot write to a number");
  if (Of.Base->Bytes != Bytes && Of.Base->Name[0] != '%')
    A.fail("the operands of '" + A.statement().Mnemonic + "' differ in size");
  return *Of.Base;
}

Operand Operands::get(size_t Index, IntType As) {
  Argument Of = argument(Index);
  if (Of.What == Argument::Immediate)
    return As.wrap(Of.Number);
  if (Of.What == Argument::InRegister)
    return A.convert(get(sized(A, Of, As.Bytes)), As);
  if (Index > 0 && isMemory(0))
    A.fail("only one operand can be in memory");
  return A.addWithResult(
      {.What = MicroOp::Load, .Type = As, .Address = address(Index)});
}

void Operands::set(size_t Index, Operand To) {
  if (isMemory(Index))
    return A.add({.What = MicroOp::Store,
                  .Type = Type,
                  .B = To,
                  .Address = address(Index)});
  Register Which = sized(A, argument(Index), Type.Bytes);
  Which.Bytes = Type.Bytes;
  set(Which, To);
}

MicroOp Operands::locked(MicroOp::Kind What, size_t Index) {
  const TagSet Tags{Tag::A, Tag::Exclusive, Tag::SingleInstruction};
  return {.What = What,
          .Type = Type,
          .Address = address(Index),
          .Tags = Tags,
          .WriteTags = Tags,
          .FailTags = Tags,
          .Exchanges = isa::Exchange::AlwaysWrites};
}

Operand Operands::beginUpdate(Fn Function, Operand By) {
  if (!A.statement().HasPrefix)
    return get(0);
  MicroOp New = locked(MicroOp::Update, 0);
  New.Function = Function;
  New.B = By;
  return A.addWithResult(New);
}

void Operands::finishUpdate(Operand Result) {
  if (!A.statement().HasPrefix)
    set(0, Result);
}

std::optional<Operand> Operands::condition(StringRef Code) {
  constexpr const char *Opposites[][2] = {
      {"ae", "b"}, {"a", "be"}, {"ge", "l"}, {"g", "le"}, {"po", "p"}};
  StringRef Plain =
      Code.starts_with("n") && !Code.starts_with("nn") ? Code.drop_front() : "";
  for (auto [Negated, Other] : Opposites)
    Plain = Code == Negated ? Other : Plain;
  if (!Plain.empty()) {
    std::optional<Operand> Holds = condition(Plain);
    return Holds ? A.isZero(*Holds) : Holds;
  }
  if (Code == "e" || Code == "z")
    return A.get(".zero");
  if (Code == "b" || Code == "c")
    return A.get(".carry");
  if (Code == "s" || Code == "o")
    return A.get(Code == "s" ? ".sign" : ".overflow");
  if (Code == "l")
    return A.compute(Fn::Xor, U8, A.get(".sign"), A.get(".overflow"));
  if (Code == "be" || Code == "le")
    return A.compute(Fn::Or, U8, *condition(Code.drop_back()), A.get(".zero"));
  if (Code == "p" || Code == "pe")
    return A.bit(A.compute(Fn::CountOnes, U8, {}, A.get(".low-byte")), 0);
  return std::nullopt;
}

void Operands::setResultFlags(Operand Result, Operand Zero) {
  A.set(".zero", Zero);
  A.set(".sign", A.compute(Fn::Less, Type.asSigned(), Result, {}));
  // One bit is flipped, so that the parity flag is clear where this is zero.
  A.set(".low-byte", A.compute(Fn::Xor, U8, Result, Int(1)));
}

void Operands::setFlags(Operand Result, Operand Carry, Operand Overflow) {
  A.set(".carry", Carry);
  A.set(".overflow", Overflow);
  setResultFlags(Result, A.isZero(Result, Type));
}

void Operands::setFlags(const isa::Assembler::Sum &Made) {
  A.set(".carry", Made.Carry);
  A.set(".overflow", Made.Overflow);
  setResultFlags(Made.Result, Made.Zero);
}

void Operands::undefineFlags(std::initializer_list<const char *> Names) {
  for (const char *Each : Names)
    A.set(Each, isa::Value::undefined());
}
