// What RISC-V's loads, stores and atomic instructions do.
#include "arch/riscv/Operands.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::riscv;

/// Takes the annotation off the end, and spells it as the file does.
static std::string takeOrder(StringRef &Name) {
  if (Name.consume_back(".aqrl") || Name.consume_back(".aq.rl"))
    return ".aqrl";
  return Name.consume_back(".aq")   ? ".aq"
         : Name.consume_back(".rl") ? ".rl"
                                    : "";
}

static std::optional<IntType> sizeOf(StringRef Letter) {
  size_t Size = StringRef("bhwdq").find(Letter);
  if (Letter.size() != 1 || Size == StringRef::npos)
    return std::nullopt;
  return IntType{uint8_t(1 << Size), true};
}

static bool plain(Operands &O, StringRef Name) {
  bool IsStrong = Name.consume_back(".rcsc");
  std::string Order = takeOrder(Name);
  bool Loads = Name.consume_front("l");
  if (!Loads && !Name.consume_front("s"))
    return false;
  bool IsUnsigned = Loads && Name != "du" && Name.consume_back("u");
  std::optional<IntType> Type = sizeOf(Name);
  if (!Type || Type->Bytes > 8 || (IsStrong && Order.empty()))
    return false;
  if (!Order.empty() && Order != (Loads ? ".aq" : ".rl"))
    O.A.fail(Loads ? "only '.aq' is supported on a load"
                   : "only '.rl' is supported on a store");
  // In machine code they are those of Zalasr.
  IsStrong |= O.A.From.IsCompiled && !Order.empty();
  const Instruction &Is =
      described((Loads ? "load" : "store") + Order + (IsStrong ? ".rcsc" : ""));
  Operand Result =
      O.A.addWithResult({.What = Loads ? MicroOp::Load : MicroOp::Store,
                         .Type = IsUnsigned ? Type->asUnsigned() : *Type,
                         .B = Loads ? Operand() : O.get(0),
                         .Address = O.address(1, true),
                         .Tags = Is.Tags,
                         .WriteTags = Is.WriteTags});
  if (Loads)
    O.setResult(Result);
  return true;
}

/// The odd register of a pair has the upper half. Both halves of x0 are zero.
static std::string upperOfPair(const Operands &O, size_t Index) {
  unsigned Number;
  if (StringRef(O.nameOf(O.A.text(Index)))
          .drop_front()
          .getAsInteger(10, Number) ||
      Number % 2)
    O.A.expected("an even register", O.A.text(Index));
  return "x" + std::to_string(Number + (Number > 0));
}

static void compareAndSwap(Operands &O, MicroOp New, const std::string &Order) {
  bool IsPair = New.Type.Bytes == 16;
  auto Whole = [&](size_t Index) {
    return IsPair ? O.A.concatenate(O.valueOf(upperOfPair(O, Index)),
                                    O.get(Index), U64)
                  : O.get(Index);
  };
  New.What = MicroOp::CompareExchange;
  New.A = Whole(0);
  New.B = Whole(1);
  New.FailTags = described("amocas" + Order).Failing->Tags;
  Operand Old = O.A.addWithResult(New);
  O.setResult(Old);
  if (IsPair)
    O.set(upperOfPair(O, 0),
          O.A.compute(Fn::ShiftRight, isa::U128, Old, Int(64)));
}

static bool atomic(Operands &O, StringRef Name) {
  constexpr std::pair<StringRef, Fn> Updates[] = {
      {"amoswap", Fn::Second}, {"amoadd", Fn::Add},  {"amoand", Fn::And},
      {"amoor", Fn::Or},       {"amoxor", Fn::Xor},  {"amomax", Fn::Max},
      {"amomin", Fn::Min},     {"amomaxu", Fn::Max}, {"amominu", Fn::Min},
      {"amocas", Fn::Second},  {"lr", Fn::Second},   {"sc", Fn::Second}};
  std::string Order = takeOrder(Name);
  auto [Stem, Size] = Name.split('.');
  const auto *Found =
      std::ranges::find(Updates, Stem, &std::pair<StringRef, Fn>::first);
  std::optional<IntType> Type = sizeOf(Size);
  bool IsAmo = Stem.starts_with("amo"), Reserves = Stem == "lr";
  if (Found == std::end(Updates) || !Type || (!IsAmo && Type->Bytes < 4) ||
      (Type->Bytes > 8 && Stem != "amocas"))
    return false;
  const Instruction &Is = described((IsAmo ? "amo" : Stem.str()) + Order);
  MicroOp New{.What = IsAmo      ? MicroOp::Update
                      : Reserves ? MicroOp::Load
                                 : MicroOp::StoreExclusive,
              .Function = Found->second,
              .Type = Stem.ends_with("u") ? Type->asUnsigned() : *Type,
              .B = Reserves ? Operand() : O.get(1),
              .Address = O.address(Reserves ? 1 : 2, false),
              .Tags = Is.Tags,
              .WriteTags = Is.WriteTags};
  if (Stem == "amocas")
    compareAndSwap(O, New, Order);
  else
    O.setResult(O.A.convert(O.A.addWithResult(New), *Type));
  return true;
}

bool riscv::translateAccess(Operands &O, StringRef Name) {
  return atomic(O, Name) || plain(O, Name);
}
