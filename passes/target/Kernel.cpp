#include "passes/target/Kernel.h"

#include "passes/target/Target.h"

#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace {
/// In the order of abi::SystemCall.
using Numbers = std::array<uint16_t, size_t(tmlower::abi::SystemCall::Count)>;
constexpr Numbers OfX86{202, 24, 35, 9, 11, 28, 257, 3, 0, 1, 8, 77, 72, 293},
    OfPower{221, 158, 162, 90, 91, 205, 286, 6, 3, 4, 19, 93, 55, 317},
    Generic{98, 124, 101, 222, 215, 233, 56, 57, 63, 64, 62, 46, 25, 59};

struct Convention {
  const Numbers &Calls;
  const char *Code;
  /// Where the number and the six arguments go.
  std::array<const char *, 7> Registers;
  /// The index of the register that has the result.
  unsigned Result;
  const char *Clobbers;
};
} // namespace

static std::optional<Convention> conventionOf(const Module &M) {
  Triple Target(M.getTargetTriple());
  if (M.getDataLayout().getPointerSize() != 8)
    return std::nullopt;
  if (Target.isX86())
    return Convention{OfX86,
                      "syscall",
                      {"ax", "di", "si", "dx", "r10", "r8", "r9"},
                      0,
                      "~{rcx},~{r11},~{flags},"};
  if (Target.isAArch64())
    return Convention{Generic,
                      "svc #0",
                      {"x8", "x0", "x1", "x2", "x3", "x4", "x5"},
                      1,
                      "~{cc},"};
  if (Target.isRISCV())
    return Convention{Generic,
                      "ecall",
                      {"x17", "x10", "x11", "x12", "x13", "x14", "x15"},
                      1,
                      ""};
  if (Target.isPPC())
    return Convention{OfPower,
                      "sc\n\tbns+ 1f\n\tneg 3, 3\n1:",
                      {"r0", "r3", "r4", "r5", "r6", "r7", "r8"},
                      1,
                      "~{r9},~{r10},~{r11},~{r12},~{cr0},~{ctr},~{xer},"};
  return std::nullopt;
}

Value *tmlower::emitSystemCall(IRBuilderBase &B, ArrayRef<Value *> Arguments) {
  Module &M = *B.GetInsertBlock()->getModule();
  std::optional<Convention> Way = conventionOf(M);
  if (!Way)
    return nullptr;
  Constant *Items = ConstantDataArray::get(M.getContext(), Way->Calls);
  auto *Table =
      new GlobalVariable(M, Items->getType(), true, GlobalValue::PrivateLinkage,
                         Items, "tmlower.system-calls");
  SmallVector<Value *> Inputs(Arguments);
  Inputs[0] = B.CreateZExt(
      B.CreateLoad(B.getInt16Ty(),
                   B.CreateGEP(B.getInt16Ty(), Table, Arguments[0])),
      B.getInt64Ty());
  // Some kernels change the arguments' registers, so each is an output too.
  std::string Outputs, Tied;
  for (auto [Index, Name] : enumerate(Way->Registers)) {
    Outputs += std::string("={") + Name + "},";
    Tied += std::to_string(Index) + ",";
  }
  Type *All = StructType::get(
      M.getContext(), SmallVector<Type *>(Inputs.size(), B.getInt64Ty()));
  return B.CreateExtractValue(
      emitAssembly(B, All, Way->Code, Outputs + Tied + Way->Clobbers, Inputs),
      Way->Result);
}

int tmlower::futexCall(const Triple &Target) {
  if (Target.getArch() == Triple::x86_64)
    return Target.isX32() ? 0x40000000 + 202 : 202;
  if (Target.isX86() || Target.isARM() || Target.isThumb())
    return 240;
  if (Target.isAArch64() || Target.isRISCV64() || Target.isLoongArch64())
    return 98;
  return Target.isPPC() ? 221 : Target.isSystemZ() ? 238 : 0;
}
