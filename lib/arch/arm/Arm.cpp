#include "arch/arm/Arm.h"

#include "arch/arm/Operands.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/TargetParser/AArch64TargetParser.h"
#include "llvm/TargetParser/Triple.h"

using namespace tmlower;
using namespace tmlower::arm;

static void refuseByTopic(Operands &O, StringRef Name) {
  constexpr std::pair<const char *, const char *> Topics[] = {
      {"irg gmi addg subg subp subps ldg ldgm stg stzg st2g stz2g stgp stgm",
       "memory tagging"},
      {"tlbi at", "page tables"},
      {"ic dc", "cache maintenance and instruction fetch"},
      {"adr adrp br blr", "addresses of code"},
      {"svc hvc smc eret", "exceptions"},
      {"ld1 ld2 ld3 ld4 st1 st2 st3 st4 ld1r ld1b ld1h ld1w ld1d st1b st1h "
       "st1w st1d movi dup fmov addv ptrue index whilelt smstart smstop",
       "vectors or floating point"}};
  for (auto [Mnemonics, Topic] : Topics)
    if (llvm::is_contained(llvm::split(Mnemonics, ' '), Name))
      O.A.refuse(Name, Topic);
}

static bool translate(isa::Assembler &A) {
  Operands O(A);
  StringRef Name = A.statement().Mnemonic;
  if (translateAccess(O, Name) || translateControl(O, Name) ||
      translateArithmetic(O, Name))
    return true;
  refuseByTopic(O, Name);
  return false;
}

static std::string registerName(StringRef Text) {
  std::optional<Register> Found = Register::parse(Text);
  return Found ? Found->Name : "";
}

static std::optional<unsigned> numberOf(StringRef Name) {
  unsigned Number;
  if (!Name.consume_front("X") || Name.getAsInteger(10, Number))
    return std::nullopt;
  return Number;
}

static std::string writeAccess(const TestSpelling::Access &Of) {
  const char *Exclusive = (Of.Is->Tags | Of.Is->WriteTags).has(Tag::Exclusive)
                              ? "X"
                              : "",
             *Acquire = Of.Is->Tags.has(Tag::A)           ? "A"
                        : Of.Is->Tags.has(Tag::AcquirePC) ? "AP"
                                                          : "",
             *Release = Of.Is->WriteTags.has(Tag::StoreRelease) ? "L" : "";
  if (Of.Is->Tags.has(Tag::SingleInstruction))
    return llvm::formatv("SWP{0}{1} {2},{3},[{4}]", Acquire, Release, Of.Stored,
                         Of.Loaded, Of.Address);
  if (Of.Is->reads())
    return llvm::formatv("LD{0}{1}R {2},[{3}]", Acquire, Exclusive, Of.Loaded,
                         Of.Address);
  return llvm::formatv("ST{0}{1}R {2}{3},[{4}]", Release, Exclusive,
                       Of.Status.empty() ? "" : Of.Status + ",", Of.Stored,
                       Of.Address);
}

static std::string writeFence(const std::string &Name) {
  std::string Text = StringRef(Name).upper();
  std::ranges::replace(Text, '.', ' ');
  return Text;
}

static std::optional<NativeSupport::Binding> bind(StringRef Name) {
  if (Name.starts_with(".") || Name == "XZR")
    return std::nullopt;
  // CASP needs its registers' own numbers. The compiler keeps the last two.
  unsigned Number = numberOf(Name).value_or(31);
  return NativeSupport::Binding{"r", Number < 29 ? Name.lower() : ""};
}

/// FEAT_LSE2, which Armv8.4 requires.
static bool hasAtomicPairs(const std::vector<std::string> &Compiler) {
  using namespace llvm::AArch64;
  const ArchInfo *ByArch = nullptr, *ByCpu = nullptr;
  bool IsNamed = false;
  for (StringRef Flag : Compiler) {
    IsNamed |= Flag.ends_with("+lse2") || Flag.contains("+lse2+");
    if (Flag.consume_front("-march="))
      ByArch = parseArch(Flag.split('+').first);
    else if (Flag.consume_front("-mcpu="))
      ByCpu = getArchForCpu(Flag.split('+').first);
  }
  return IsNamed || llvm::any_of(std::array{ByArch, ByCpu}, [](auto *Each) {
           return Each && Each->is_superset(ARMV8_4A);
         });
}

Architecture arm::description() {
  return {
      .Titles = {"AArch64"},
      .Model = "aarch64",
      .TransactionalModel = "aarch64-tm",
      .MixedSizeModel = "aarch64-tm",
      .Sets = {{"A", Tag::A},
               {"Q", Tag::AcquirePC},
               {"L", Tag::StoreRelease},
               {"NoRet", Tag::NoReturn},
               {"ISB", Tag::Isb},
               {"DMB.SY", Tag::DmbFull},
               {"DMB.ISH", Tag::DmbFull},
               {"DMB.OSH", Tag::DmbFull},
               {"DMB.LD", Tag::DmbLoad},
               {"DMB.ISHLD", Tag::DmbLoad},
               {"DMB.OSHLD", Tag::DmbLoad},
               {"DMB.ST", Tag::DmbStore},
               {"DMB.ISHST", Tag::DmbStore},
               {"DMB.OSHST", Tag::DmbStore},
               {"DSB.SY", Tag::DsbFull},
               {"DSB.ISH", Tag::DsbFull},
               {"DSB.OSH", Tag::DsbFull},
               {"DSB.LD", Tag::DsbLoad},
               {"DSB.ISHLD", Tag::DsbLoad},
               {"DSB.OSHLD", Tag::DsbLoad},
               {"DSB.ST", Tag::DsbStore},
               {"DSB.ISHST", Tag::DsbStore},
               {"DSB.OSHST", Tag::DsbStore},
               {"FromRead", Tag::FromRead}},
      .Labels = {{Tag::A, "acq"},
                 {Tag::AcquirePC, "acqpc"},
                 {Tag::StoreRelease, "rel"},
                 {Tag::DmbFull, "dmb.ish"},
                 {Tag::DmbLoad, "dmb.ishld"},
                 {Tag::DmbStore, "dmb.ishst"},
                 {Tag::DsbFull, "dsb.ish"},
                 {Tag::DsbLoad, "dsb.ishld"},
                 {Tag::DsbStore, "dsb.ishst"},
                 {Tag::Isb, "isb"}},
      .CancelStatus = [](Int Code) -> Int { return 1 << 16 | Code; },
      .ConflictStatus = 1 << 17,
      .Dialects = {{registerName, translate, asInlineAssembly,
                    "mov ldr ldrb ldrh ldp ldar ldapr ldxr ldaxr str strb strh "
                    "stp stlr stxr stlxr swp swpal cas casal ldadd stadd add "
                    "sub eor and orr lsl lsr cmp csel b b.eq b.ne cbz cbnz dmb "
                    "dsb isb tstart tcommit tcancel"}},
      .RegisterRank =
          [](StringRef Name) {
            return Name == "XZR" ? -1 : int(numberOf(Name).value_or(31));
          },
      .Spelling = {.Set = "MOV {0},#{1}",
                   .Zero = "EOR {0},{1},{1}",
                   .Add = "ADD {0},{0},{1}",
                   .SkipUnless = "CMP {0},#{1};B.NE {2}",
                   .Begin = "TSTART X30;CBNZ X30,{1};MOV {0},#1",
                   .Commit = "TCOMMIT",
                   .Cancel = "TCANCEL #1",
                   .Status = "MOV {0},W30",
                   .ZeroRegister = "WZR",
                   .NumRegisters = 29,
                   .Register =
                       [](unsigned Number, bool Wide) {
                         return (Wide ? "X" : "W") + std::to_string(Number);
                       },
                   .Instructions = writeAccess,
                   .Fence = writeFence},
      .Native = {.Prologue = ".arch armv8.4-a;msr nzcv,xzr",
                 .Clobbers = "\"cc\"",
                 .Bind = bind,
                 .ProbeHeaders = "#include <sys/auxv.h>\n",
                 .HardwareProbe =
                     "unsigned long id = 0;\n"
                     "  if (getauxval(AT_HWCAP) >> 11 & 1)\n"
                     "    __asm__ volatile(\"mrs %0, ID_AA64ISAR0_EL1\" : "
                     "\"=r\"(id));\n"
                     "  return (id >> 24 & 15) != 0;"},
      .Compiled = {.IsTarget =
                       [](const llvm::Triple &For) {
                         return For.isAArch64() && For.isArch64Bit();
                       },
                   .Features = "+all",
                   .Arguments = {"X0", "X1"},
                   .Result = "X0",
                   .StackPointer = "SP",
                   .ThreadPointer = ".thread",
                   .DispatchingHelpers = "__aarch64_",
                   .HasAtomicPairs = hasAtomicPairs}};
}
