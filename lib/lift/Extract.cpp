#include "lift/Extract.h"

#include "lift/Machine.h"
#include "mapping/RowShape.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace tmlower;
using namespace tmlower::lift;

/// The runtime's primitives are reached by name. The block links them in, and
/// its remark says whether a block with an atomic operation runs in hardware.
static constexpr char PluginProbes[] = R"(
int __tmlower_lock_try(unsigned *);
void __tmlower_lock_release(unsigned *);
void acquire(unsigned *p) { if (!__tmlower_lock_try(p)) __builtin_trap(); }
void release(unsigned *p) { __tmlower_lock_release(p); }
void plain_block(int *p) { atomic { *p = 1; } }
void atomic_block(int *p) { synchronized { __atomic_store_n(p, 1, __ATOMIC_RELAXED); } }
)";

static std::vector<Pass> passesOf(const MachineCode &Code,
                                  const std::string &Function) {
  std::vector<Pass> All;
  for (bool Flag : helperChoices(*Code.target())) {
    LiftOptions Options{.ListsInstructions = true, .HelperFlag = Flag};
    litmus::Thread Unused;
    Machine Runs(Code, Options, Unused);
    Runs.run(Function);
    if (Runs.Passes.empty() || Runs.CutALoop)
      throw InputError("'" + Function +
                       "' is compiled to a loop that no row "
                       "of a mapping can describe");
    llvm::append_range(All, Runs.Passes);
  }
  return All;
}

/// The pass that succeeds, where all the others give up on the way.
static Pass fullPass(const MachineCode &Code, const std::string &Function) {
  std::vector<Pass> All = passesOf(Code, Function);
  Pass Longest = std::ranges::max(All, {}, &Pass::size);
  for (const Pass &Each : All)
    if (!std::equal(Each.begin(), Each.end(), Longest.begin()))
      throw InputError("'" + Function + "' has more than one way to succeed");
  return Longest;
}

static void addPluginRows(const MachineCode &Code, Mapping &Map) {
  Pass Begin = fullPass(Code, "__tmlower_hardware_begin");
  auto FirstRead = std::ranges::find_if(Begin, &Instruction::reads);
  Map.addAlternative({RowId::Begin, {Begin.begin(), FirstRead}});
  Map.addAlternative({RowId::Subscribe, {FirstRead, Begin.end()}});
  Map.addAlternative(
      {RowId::Commit, fullPass(Code, "__tmlower_hardware_commit")});
  Map.addAlternative({RowId::LockAcquire, fullPass(Code, "acquire")});
  Map.addAlternative({RowId::LockRelease, fullPass(Code, "release")});
  if (!llvm::StringRef(Code.messages()).contains("synchronized block runs"))
    throw InputError("the plugin did not say how it runs a block");
  Map.OnlyAtomicBlocks = !llvm::StringRef(Code.messages())
                              .contains("synchronized block runs in hardware");
}

namespace {
/// Thrown where the code of a probe is no valid row.
struct Fault {
  const Probe *In;
  std::string Cause;
};

class Prober {
public:
  Prober(const MachineCode &Code, unsigned Bits, Mapping &Map)
      : Code(Code), Bits(Bits), Map(Map) {}

  void addRows(const Probe &Each) {
    for (bool Flag : helperChoices(*Code.target())) {
      HelperFlag = Flag;
      if (rowInfo(Each.Id).Cas)
        addCompareExchange(Each);
      else
        // A loop may guess that the location holds zero.
        for (Int Memory : {~Given, Int(0)})
          Map.addAlternative(run(Each, Each.Id, Memory).value());
    }
  }

private:
  static constexpr uint64_t Argument = 0x0123'4567'89AB'CDEF;

  void addCompareExchange(const Probe &Each) {
    Int Expected = Each.ExpectsZero ? 0 : ~Given;
    RowId Failure = partnerRow(Each.Id);
    Row Success = run(Each, Each.Id, Expected).value();
    Map.addCas(Success, run(Each, Failure, Given).value());
    if (Each.IsWeak)
      if (std::optional<Row> Spurious = run(Each, Failure, Expected, true))
        Map.addCas(Success, *Spurious);
  }

  /// Nothing if it was \p Disturbed and has stored all the same.
  std::optional<Row> run(const Probe &Each, RowId Id, Int Memory,
                         bool Disturbed = false) const {
    LiftOptions Options{.ListsInstructions = true,
                        .Concrete = Scenario{Memory, Argument, Disturbed},
                        .HelperFlag = HelperFlag};
    litmus::Thread Unused;
    Machine Runs(Code, Options, Unused);
    Runs.run(probeName(Each));
    if (Runs.Passes.size() != 1 || Runs.CutALoop)
      throw InputError("'" + probeName(Each) +
                       "' is compiled to code that no row of a mapping can "
                       "describe");
    if (Disturbed && Runs.Memory != Memory)
      return std::nullopt;
    Row Found{Id, Runs.Passes[0]};
    // That branch belongs to the probe, which looks at the result.
    if (auto &Own = Found.Instructions;
        rowInfo(Id).Cas && Own.size() > 1 &&
        Own.back() == branchInstruction() &&
        llvm::is_contained({Instruction::Swap, Instruction::Load},
                           Own.end()[-2]->What))
      Own.pop_back();
    try {
      checkRowShape(Found);
      checkWidths(Found, Each.bits(Bits) / 8, Runs, Memory);
    } catch (const InputError &Invalid) {
      throw Fault{&Each, Found.str() + ", but " + Invalid.Cause};
    }
    return Found;
  }

  static void checkWidths(const Row &Found, unsigned Bytes, const Machine &Runs,
                          Int Before) {
    auto Require = [&](bool Holds, const char *Cause) {
      if (!Holds)
        throw InputError("row '" + rowName(Found.Id) + "' " + Cause);
    };
    Section In = rowInfo(Found.Id).In;
    if (Runs.Footprints.empty())
      return;
    // A store-exclusive that succeeds makes its load atomic too.
    const Footprint &Last = Runs.Footprints.back();
    Require(Last.Start == 0 && Last.End >= Bytes && Last.IsAtomic,
            "does not access the whole location at once");
    Int Changed = Before ^ Runs.Memory;
    Require(isa::unsignedOf(Bytes).wrap(Changed) == Changed &&
                (Last.End == Bytes || Last.Is->What != Instruction::Store),
            "writes to the bytes beside the location");
    Require(Changed == 0 || In == Section::Store || In == Section::Rmw,
            "changes the location");
  }

  const MachineCode &Code;
  unsigned Bits;
  Mapping &Map;
  const Int Given = valueGiven(Argument);
  bool HelperFlag = false;
};
} // namespace

static std::string printable(const std::vector<std::string> &Compiler) {
  std::string Text = llvm::join(Compiler, " ");
  std::ranges::replace_if(
      Text, [](char Each) { return !llvm::isPrint(Each); }, '?');
  return Text;
}

static void blame(const std::vector<std::string> &Compiler, unsigned Bits,
                  const Fault &Found, Extraction &Result) {
  const RowInfo &Info = rowInfo(Found.In->Id);
  Result.Is = Extraction::Miscompiled;
  Result.Cause = llvm::formatv("'{0}' compiles {1} on {2} bits{3} to {4}.\n",
                               printable(Compiler), Found.In->Expression, Bits,
                               Info.In == Section::Rmw && !Found.In->IsUsed
                                   ? ", with the result unused,"
                                   : "",
                               Found.Cause);
  Result.Shown = findFailingProgram(Compiler, Bits, *Found.In);
  if (!Result.Shown)
    throw InputError(Result.Cause + "No small program shows a fault.");
  Result.Cause +=
      "The compiler did that. Compiled, this test can end with\n  " +
      Result.Shown->State + "\nwhich C forbids:\n\n" + Result.Shown->Test;
}

static std::string fileOf(const Mapping &Map, const Architecture *Target,
                          const std::string &Title) {
  for (unsigned Id = 0; Id < unsigned(RowId::FirstCas); ++Id)
    if (Map.Rows[Id].empty())
      return "";
  Mapping Shipped = shippedMapping(Target);
  std::string Text = "# " + Title + "\nsource: " + Shipped.SourceModel.Name +
                     "\ntarget: " + Shipped.TargetModel.Name + "\n" +
                     Map.rowsText();
  parseMapping({"the extracted mapping", Text});
  return Text;
}

static Extraction extractFrom(const MachineCode &Code,
                              const std::vector<std::string> &Compiler,
                              unsigned Bits) {
  Extraction Result{Extraction::Mapped, Code.target(), ""};
  Mapping Map;
  for (const Probe &Each : allProbes())
    try {
      Prober(Code, Bits, Map).addRows(Each);
    } catch (const Fault &Found) {
      if (!Result.Shown)
        blame(Compiler, Bits, Found, Result);
    }
  if (loadsThePlugin(Compiler) && Code.target()->has(Instruction::Begin))
    addPluginRows(Code, Map);
  Result.Text =
      fileOf(Map, Code.target(),
             "What this emits" +
                 (Bits == 32 ? "" : " for " + std::to_string(Bits) + " bits") +
                 (Result.Shown ? ", less what no row could be: " : ": ") +
                 printable(Compiler));
  return Result;
}

Extraction lift::extractMapping(const std::vector<std::string> &Compiler,
                                unsigned Bits) {
  if (!llvm::is_contained(AtomicWidths, Bits))
    throw InputError("--bits takes 8, 16, 32, 64 or 128");
  bool WithPlugin = loadsThePlugin(Compiler);
  std::vector<std::string> Command = Compiler;
  if (WithPlugin)
    Command.emplace_back("-Rpass=tmlower");
  MachineCode Code(Command,
                   (WithPlugin ? PluginProbes : "") + probeFunctions(Bits));
  try {
    return extractFrom(Code, Compiler, Bits);
  } catch (const LibraryCallError &Failure) {
    return {Extraction::LeftToLibrary, Code.target(), "", Failure.Cause};
  } catch (const InputError &Failure) {
    return {Extraction::Unreadable, Code.target(), "", Failure.Cause};
  }
}
