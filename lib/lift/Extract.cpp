#include "lift/Extract.h"

#include "lift/Machine.h"
#include "lift/Prober.h"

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

static std::string printable(const std::vector<std::string> &Compiler) {
  std::string Text = llvm::join(Compiler, " ");
  std::ranges::replace_if(
      Text, [](char Each) { return !llvm::isPrint(Each); }, '?');
  return Text;
}

static void blame(const std::vector<std::string> &Compiler, unsigned Bits,
                  const InvalidRow &Found, Extraction &Result) {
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
  std::vector<RowId> Unread;
  for (const Probe &Each : allProbes())
    try {
      addRowsOf(Each, Code, Bits, Map);
    } catch (const InvalidRow &Found) {
      if (!Result.Shown)
        blame(Compiler, Bits, Found, Result);
    } catch (const InputError &Failure) {
      // The other rows are still of use, and their verdict names what is
      // missing.
      if (!rowInfo(Each.Id).Cas || Code.needsLibatomic())
        throw;
      if (Result.Is == Extraction::Mapped)
        Result = {Extraction::Unreadable, Code.target(), "", Failure.Cause};
      Unread.push_back(Each.Id);
    }
  for (RowId Id : Unread)
    Map.Rows[unsigned(Id)] = Map.Rows[unsigned(partnerRow(Id))] = {};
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
