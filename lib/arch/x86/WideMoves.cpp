// The AVX instructions with which a compiler moves an atomic of 128 bits. Every
// processor that has them makes an aligned access of that size atomic.
#include "arch/x86/Operands.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::x86;

namespace {
class WideOperands {
public:
  explicit WideOperands(Operands &O) : O(O), A(O.A) {}

  StringRef text(size_t Index) const {
    return A.text(A.numOperands() - 1 - Index);
  }
  Operand get(size_t Index, IntType Type) {
    if (isWide(Index))
      return A.convert(A.get(text(Index)), Type);
    return O.isMemory(Index) ? A.addWithResult({.What = MicroOp::Load,
                                                .Type = Type,
                                                .Address = O.address(Index)})
                             : O.get(Index, Type);
  }
  /// The rest of a wide register is cleared.
  void set(size_t Index, Operand To, IntType Type) {
    O.Type = Type;
    isWide(Index) ? A.set(text(Index), To, Type) : O.set(Index, To);
  }

private:
  bool isWide(size_t Index) const { return text(Index).starts_with("%xmm"); }

  Operands &O;
  isa::Assembler &A;
};
} // namespace

static std::optional<IntType> movedBy(StringRef Name) {
  if (Name == "vmovdqa" || Name == "vmovaps")
    return U128;
  if (Name == "vmovq" || Name == "vmovsd")
    return U64;
  return Name == "vmovd" || Name == "vmovss" ? std::optional(U32)
                                             : std::nullopt;
}

bool x86::translateWideMove(Operands &O) {
  isa::Assembler &A = O.A;
  const isa::Statement &S = A.statement();
  StringRef Name = S.Mnemonic;
  if (!A.From.IsCompiled || llvm::any_of(S.Operands, [](StringRef Each) {
        return Each.starts_with("%ymm") || Each.starts_with("%zmm") ||
               Each.contains('{');
      }))
    return false;
  WideOperands Own(O);
  if (std::optional<IntType> Type = movedBy(Name);
      Type && A.numOperands() == 2) {
    Own.set(0, Own.get(1, *Type), *Type);
  } else if (Name == "vpextrq") {
    Int Shift = Own.text(2) == "$0" ? 0 : 64;
    Own.set(0, A.compute(Fn::ShiftRight, U128, Own.get(1, U128), Shift), U64);
  } else if (Name == "vpunpcklqdq" || Name == "vpbroadcastq") {
    Operand Low = Own.get(1, U64);
    Own.set(
        0, A.concatenate(A.numOperands() > 2 ? Own.get(2, U64) : Low, Low, U64),
        U128);
  } else if ((Name == "vpxor" || Name == "vxorps" || Name == "vpcmpeqd") &&
             Own.text(1) == Own.text(2)) {
    Own.set(0, Int(Name == "vpcmpeqd" ? -1 : 0), U128);
  } else {
    return false;
  }
  return true;
}
