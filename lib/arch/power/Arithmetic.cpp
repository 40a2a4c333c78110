// What Power's instructions on the general registers do.
#include "arch/power/Operands.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::power;
using isa::lowBits;

static bool isAny(StringRef Name, std::initializer_list<StringRef> Names) {
  return llvm::is_contained(Names, Name);
}

static Int shiftedImmediate(const Operands &O, size_t Index) {
  return S32.wrap(O.immediate(Index) * 0x10000);
}

static std::optional<Operand> unary(Operands &O, StringRef Name) {
  struct Entry {
    const char *Name;
    Fn Function;
    IntType Type;
    Int Left = 0;
  };
  constexpr Entry Table[] = {
      {"mr", Fn::Second, U64},           {"neg", Fn::Sub, U64},
      {"not", Fn::Xor, U64, -1},         {"extsb", Fn::Second, isa::S8},
      {"extsh", Fn::Second, isa::S16},   {"extsw", Fn::Second, S32},
      {"cntlzw", Fn::LeadingZeros, U32}, {"cntlzd", Fn::LeadingZeros, U64},
      {"popcntd", Fn::CountOnes, U64}};
  if (Name == "li" || Name == "lis") {
    O.A.requireOperands(2);
    return Name == "li" ? O.immediate(1) : shiftedImmediate(O, 1);
  }
  for (const Entry &Each : Table)
    if (Name == Each.Name) {
      O.A.requireOperands(2);
      return O.A.compute(Each.Function, Each.Type, Each.Left, O.get(1));
    }
  return std::nullopt;
}

static std::optional<Operand> logic(Operands &O, StringRef Name) {
  bool Shifted = Name.consume_back("is"),
       Immediate = Shifted || Name.consume_back("i");
  auto Function = llvm::StringSwitch<std::optional<Fn>>(Name)
                      .Case("and", Fn::And)
                      .Case("nand", Fn::And)
                      .Case("andc", Fn::And)
                      .Case("or", Fn::Or)
                      .Case("nor", Fn::Or)
                      .Case("orc", Fn::Or)
                      .Case("xor", Fn::Xor)
                      .Case("eqv", Fn::Xor)
                      .Default(std::nullopt);
  if (!Function || (Immediate && !isAny(Name, {"and", "or", "xor"})))
    return std::nullopt;
  O.A.requireOperands(3);
  Operand Right = Immediate
                      ? Int(O.immediateUpTo(2, 0xFFFF)) << (Shifted ? 16 : 0)
                  : Name.ends_with("c") ? O.A.invert(O.get(2), U64)
                                        : O.get(2),
          Result = O.A.compute(*Function, U64, O.get(1), Right);
  return isAny(Name, {"nand", "nor", "eqv"}) ? O.A.invert(Result, U64) : Result;
}

static std::optional<Operand> addOrSubtract(Operands &O, StringRef Name) {
  if (!isAny(Name, {"add", "addi", "addis", "sub", "subi", "subf"}))
    return std::nullopt;
  O.A.requireOperands(3);
  if (Name == "subf")
    return O.A.compute(Fn::Sub, U64, O.get(2), O.get(1));
  Fn Function = Name.starts_with("add") ? Fn::Add : Fn::Sub;
  if (Name.size() == 3)
    return O.A.compute(Function, U64, O.get(1), O.get(2));
  return O.A.compute(Function, U64, O.getOrZero(1),
                     Name == "addis" ? shiftedImmediate(O, 2) : O.immediate(2));
}

/// A subtraction adds the complement of its first source, and one or the carry.
static std::optional<Operand> carrying(Operands &O, StringRef Name) {
  bool Swapped = Name == "subc", Subtracts = Name.starts_with("sub");
  if (!Name.consume_front(Swapped     ? "sub"
                          : Subtracts ? "subf"
                                      : "add") ||
      !isAny(Name, {"c", "ic", "e", "ze", "me"}))
    return std::nullopt;
  bool HasOneSource = Name == "ze" || Name == "me";
  O.A.requireOperands(3 - HasOneSource);
  Operand First = O.get(1 + Swapped),
          Second = HasOneSource   ? Int(Name == "ze" ? 0 : -1)
                   : Name == "ic" ? O.immediate(2)
                                  : O.get(2 - Swapped),
          CarryIn = Name.ends_with("e") ? O.A.get(".carry") : Int(Subtracts);
  isa::Assembler::Sum Made =
      O.A.sum(Fn::Add, U64, Subtracts ? O.A.invert(First, U64) : First, Second,
              CarryIn);
  O.A.set(".carry", Made.Carry);
  return Made.Result;
}

static std::optional<Operand> multiplyOrDivide(Operands &O, StringRef Name) {
  isa::Assembler &A = O.A;
  if (!isAny(Name, {"mulli", "mullw", "mulld", "mulhw", "mulhwu", "mulhd",
                    "mulhdu", "divw", "divwu", "divd", "divdu", "modsw",
                    "moduw", "modsd", "modud", "maddld"}))
    return std::nullopt;
  A.requireOperands(Name == "maddld" ? 4 : 3);
  IntType Type{uint8_t(Name.contains('w') ? 4 : 8),
               !Name.ends_with("u") && !Name.starts_with("modu")};
  Operand Left = A.convert(O.get(1), Type),
          Right = Name == "mulli" ? O.immediate(2) : A.convert(O.get(2), Type);
  if (Name.starts_with("mull") || Name == "maddld")
    return A.compute(Fn::Add, U64, A.compute(Fn::Mul, U64, Left, Right),
                     Name == "maddld" ? O.get(3) : Operand());
  if (Name.starts_with("mod"))
    return A.compute(Fn::Rem, Type, Left, Right);
  // The architecture leaves the upper half of a word's result open. Compilers
  // never look at it.
  return A.convert(Name.starts_with("mulh")
                       ? A.multiplyHigh(Left, Right, Type)
                       : A.compute(Fn::Div, Type, Left, Right),
                   Type.asUnsigned());
}

static std::optional<Operand> shift(Operands &O, StringRef Name) {
  isa::Assembler &A = O.A;
  bool Immediate = Name.consume_back("i");
  if (!isAny(Name, {"slw", "sld", "srw", "srd", "sraw", "srad"}))
    return std::nullopt;
  A.requireOperands(3);
  IntType Type{uint8_t(Name.ends_with("w") ? 4 : 8), Name.contains('a')};
  Operand Count = Immediate ? Int(O.immediateUpTo(2, Type.bits() - 1))
                            : A.compute(Fn::And, U64, O.get(2),
                                        Int(2 * Type.bits() - 1)),
          Result = A.compute(Name[1] == 'l' ? Fn::ShiftLeft : Fn::ShiftRight,
                             Type, O.get(1), Count);
  if (Type.Signed) {
    Operand Back = A.compute(Fn::ShiftLeft, Type, Result, Count),
            LostOnes = A.compute(Fn::NotEqual, Type, Back, O.get(1));
    A.set(".carry", A.compute(Fn::And, U8, LostOnes,
                              A.compute(Fn::Less, Type, O.get(1), {})));
  }
  return Result;
}

namespace {
/// Bits are numbered from the top of the doubleword, and the mask may wrap.
struct Rotation {
  Operand Count;
  unsigned First, Last;
  bool Inserts = false;
};
} // namespace

static std::optional<Rotation> rotationOf(Operands &O, StringRef Name) {
  unsigned Top = Name.contains('w') ? 32 : 0, Most = 63 - Top;
  auto Number = [&](size_t Index) { return O.immediateUpTo(Index, Most); };
  auto Count = [&](bool InRegister) {
    return InRegister ? O.A.compute(Fn::And, U64, O.get(2), Int(Most))
                      : Int(Number(2));
  };
  if (isAny(Name, {"rlwinm", "rlwimi", "rlwnm"})) {
    O.A.requireOperands(5);
    return Rotation{Count(Name == "rlwnm"), Top + Number(3), Top + Number(4),
                    Name == "rlwimi"};
  }
  if (isAny(Name, {"rldicl", "rldcl", "rldicr", "rldcr", "rldic", "rldimi"})) {
    O.A.requireOperands(4);
    Operand By = Count(Name[3] != 'i');
    return Name.ends_with("l") ? Rotation{By, Number(3), 63}
           : Name.ends_with("r")
               ? Rotation{By, 0, Number(3)}
               : Rotation{By, Number(3), 63 - Number(2), Name == "rldimi"};
  }
  if (!isAny(Name, {"rotlwi", "rotlw", "rotldi", "rotld", "clrlwi", "clrldi",
                    "clrrwi", "clrrdi"}))
    return std::nullopt;
  O.A.requireOperands(3);
  return Name.starts_with("rot")
             ? Rotation{Count(!Name.ends_with("i")), Top, 63}
         : Name.starts_with("clrl") ? Rotation{{}, Top + Number(2), 63}
                                    : Rotation{{}, Top, 63 - Number(2)};
}

static std::optional<Operand> rotate(Operands &O, StringRef Name) {
  std::optional<Rotation> How = rotationOf(O, Name);
  if (!How)
    return std::nullopt;
  Int From = lowBits(64 - How->First), UpTo = ~lowBits(63 - How->Last),
      Mask = How->First <= How->Last ? From & UpTo : From | UpTo;
  bool IsWord = Name.contains('w');
  Operand Rotated = O.A.rotateLeft(O.get(1), How->Count, IsWord ? U32 : U64);
  // A word is rotated in both halves, which only a mask that wraps can show.
  if (IsWord && How->First > How->Last)
    Rotated = O.A.concatenate(Rotated, Rotated, U32);
  return O.A.merge(How->Inserts ? O.get(0) : Operand(), Rotated, Mask);
}

bool power::translateArithmetic(Operands &O, StringRef Name) {
  Name.consume_back(".");
  for (auto Group :
       {unary, logic, addOrSubtract, carrying, multiplyOrDivide, shift, rotate})
    if (std::optional<Operand> Result = Group(O, Name)) {
      O.setResult(*Result);
      return true;
    }
  return false;
}
