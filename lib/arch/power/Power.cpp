#include "arch/power/Power.h"

#include "arch/power/Operands.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/TargetParser/Triple.h"

using namespace tmlower;
using namespace tmlower::power;

static bool translate(isa::Assembler &A) {
  Operands O(A);
  StringRef Name = A.statement().Mnemonic;
  if (translateAccess(O, Name) || translateArithmetic(O, Name) ||
      translateControl(O, Name))
    return true;
  for (const char *Start : {"v", "x", "f", "lv", "stv", "lx", "stx", "lf",
                            "stf", "mtv", "mfv", "mtf", "mff"})
    if (Name.starts_with(Start) && !Name.starts_with("xo"))
      A.refuse(Name, "vectors or floating point");
  if (Name.starts_with("tlb") || Name.starts_with("slb") || Name == "ptesync")
    A.refuse(Name, "page tables");
  return false;
}

static std::string writeAccess(const TestSpelling::Access &Of) {
  bool Exclusive = (Of.Is->Tags | Of.Is->WriteTags).has(Tag::Exclusive);
  if (Of.Is->reads())
    return llvm::formatv(Exclusive ? "lwarx {0},r0,{1}" : "lwz {0},0({1})",
                         Of.Loaded, Of.Address);
  return llvm::formatv(Exclusive ? "stwcx. {0},r0,{1};beq {2};li {3},1;{2}:"
                                 : "stw {0},0({1})",
                       Of.Stored, Of.Address, Of.FreeLabel, Of.Status);
}

static std::optional<NativeSupport::Binding> bind(StringRef Name) {
  if (Name.starts_with("."))
    return std::nullopt;
  // Quadwords need their registers' own numbers. The compiler keeps the others,
  // and r0 is no base register.
  unsigned Number;
  bool IsFree = Name[0] == 'r' && !Name.drop_front().getAsInteger(10, Number) &&
                Number > 2 && Number != 13 && Number < 30;
  return NativeSupport::Binding{"b", IsFree ? Name.str() : ""};
}

Architecture power::description() {
  return {
      .Titles = {"PPC"},
      .Model = "power",
      .TransactionalModel = "power-tm",
      .Sets = {{"SYNC", Tag::Sync},
               {"LWSYNC", Tag::LwSync},
               {"ISYNC", Tag::ISync},
               {"EIEIO", Tag::Eieio}},
      .Labels = {{Tag::Sync, "sync"},
                 {Tag::LwSync, "lwsync"},
                 {Tag::ISync, "isync"},
                 {Tag::Eieio, "eieio"}},
      .HasEitherByteOrder = true,
      // The upper half of TEXASR.
      .CancelStatus = [](Int Code) { return (Code & 0xFF) << 24 | 1; },
      .ConflictStatus = 0,
      .Dialects =
          {{registerName, translate, asInlineAssembly,
            "li mr lbz lhz lwz ld lwzx stb sth stw std stwx lwarx "
            "stwcx. add addi xor and or slwi srwi cmpw cmpwi isel b beq "
            "bne sync lwsync isync eieio tbegin. tend. tabort. "
            "mftexasru"}},
      .Spelling = {.Set = "li {0},{1}",
                   .Zero = "xor {0},{1},{1}",
                   .Add = "add {0},{0},{1}",
                   .SkipUnless = "cmpwi {0},{1};bne {2}",
                   .Begin = "tbegin.;beq {1};li {0},1",
                   .Commit = "tend.",
                   .Cancel = "li {0},1;tabort. {0}",
                   .Status = "mftexasru {0}",
                   .NumRegisters = 29,
                   .Register =
                       [](unsigned Number, bool) {
                         return "r" + std::to_string(Number);
                       },
                   .Instructions = writeAccess},
      .Native = {.Prologue = ".machine power9;li 0,0;mtcr 0;mtctr 0;mtxer 0",
                 .Clobbers = R"("r0", "ctr", "xer", "cr0", "cr1", "cr2", )"
                             R"("cr3", "cr4", "cr5", "cr6", "cr7")",
                 .Bind = bind,
                 .ProbeHeaders = "#include <sys/auxv.h>\n",
                 .HardwareProbe =
                     "return (getauxval(AT_HWCAP2) & 0x40000000) != 0;"},
      .Compiled = {
          .IsTarget = [](const llvm::Triple &For) { return For.isPPC64(); },
          .Processor = "pwr9",
          .Arguments = {"r3", "r4"},
          .Result = "r3",
          .StackPointer = "r1",
          .ThreadPointer = "r13",
          .EntryRegister = "r12"}};
}
