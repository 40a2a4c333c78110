#include "arch/riscv/Riscv.h"

#include "arch/riscv/Operands.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/TargetParser/Triple.h"

using namespace tmlower;
using namespace tmlower::riscv;

static bool translate(isa::Assembler &A) {
  Operands O(A);
  StringRef Name = A.statement().Mnemonic;
  if (translateAccess(O, Name) || translateArithmetic(O, Name) ||
      translateControl(O, Name))
    return true;
  if (Name.starts_with("sfence") || Name.starts_with("hfence"))
    A.refuse(Name, "page tables");
  if (Name.starts_with("v") ||
      (Name.starts_with("f") && !Name.starts_with("fe")))
    A.refuse(Name, "vectors or floating point");
  if (llvm::is_contained<StringRef>({"auipc", "jalr", "jr", "la"}, Name))
    A.refuse(Name, "addresses of code");
  return false;
}

static std::string writeAccess(const TestSpelling::Access &Of) {
  auto [Stem, Order] = StringRef(Of.Is->Name).split('.');
  std::string Name = Stem == "load"    ? "lw"
                     : Stem == "store" ? "sw"
                     : Stem == "amo"   ? "amoswap.w"
                                       : Stem.str() + ".w",
              Result = Of.Is->reads() ? Of.Loaded : Of.Status;
  if (!Order.empty())
    Name += Order == "aqrl" ? ".aq.rl" : "." + Order.str();
  return llvm::formatv("{0} {1}{2}0({3})", Name,
                       Result.empty() ? "" : Result + ",",
                       Of.Is->writes() ? Of.Stored + "," : "", Of.Address);
}

static std::string writeFence(const std::string &Name) {
  auto [Before, After] = StringRef(Name).split('.').second.split('.');
  return After.empty() ? Name : "fence " + Before.str() + "," + After.str();
}

static std::optional<NativeSupport::Binding> bind(StringRef Name) {
  if (Name.starts_with(".") || Name == "x0")
    return std::nullopt;
  // A pair needs its registers' own numbers. The compiler keeps the others.
  unsigned Number;
  bool IsFree = Name[0] == 'x' && !Name.drop_front().getAsInteger(10, Number) &&
                Number > 8;
  return NativeSupport::Binding{"r", IsFree ? Name.str() : ""};
}

Architecture riscv::description() {
  return {
      .Titles = {"RISCV"},
      .Model = "riscv",
      // herd's names. No instruction has its old annotation Sc.
      .Sets = {{"X", Tag::SingleInstruction},
               {"EX", Tag::Exclusive},
               {"Sc", Tag::FirstOwn}},
      .StandsAlone = true,
      .Dialects = {{registerName, translate, asInlineAssembly,
                    "li mv lb lh lw ld lw.aq sb sh sw sd sw.rl lr.w sc.w "
                    "amoswap.w amoadd.w amoor.w amocas.w add addi sub and andi "
                    "or ori xor slli srli beq bne blt j fence fence.tso "
                    "fence.i"}},
      .Spelling = {.Set = "li {0},{1}",
                   .Zero = "xor {0},{1},{1}",
                   .Add = "add {0},{0},{1}",
                   .SkipUnless = "li x31,{1};bne {0},x31,{2}",
                   .NumRegisters = 26,
                   .Register =
                       [](unsigned Number, bool) {
                         return "x" + std::to_string(Number + 4);
                       },
                   .Instructions = writeAccess,
                   .Fence = writeFence},
      .Native = {.Prologue = ".option arch,+a,+m,+zba,+zbb,+zabha",
                 .Clobbers = "\"cc\"",
                 .Bind = bind,
                 .ProbeHeaders = "",
                 .HardwareProbe = "return 0;"},
      .Compiled = {
          .IsTarget = [](const llvm::Triple &For) { return For.isRISCV64(); },
          .Features = "+m,+a,+f,+d,+c,+v,+zba,+zbb,+zbs,+zcb,+zabha,"
                      "+zacas,+zalasr",
          .Arguments = {"x10", "x11"},
          .Result = "x10",
          .StackPointer = "x2",
          .ThreadPointer = "x4",
          .OtherModel = "ztso"}};
}
