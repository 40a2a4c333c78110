#include "lift/Extract.h"

#include "lift/Machine.h"
#include "mapping/Mapping.h"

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

static std::vector<std::string> probeBodies(RowId Id) {
  const RowInfo &Info = rowInfo(Id);
  std::string Order = "__ATOMIC_" + llvm::StringRef(Info.Key).upper() + ");";
  switch (Info.In) {
  case Section::Load:
    return {Info.Order ? "return __atomic_load_n(p, " + Order : "return *p;"};
  case Section::Store:
    return {Info.Order ? "__atomic_store_n(p, v, " + Order : "*p = v;"};
  case Section::Rmw:
    return {"return __atomic_exchange_n(p, v, " + Order,
            "__atomic_exchange_n(p, v, " + Order,
            "return __atomic_fetch_add(p, v, " + Order,
            "__atomic_fetch_add(p, v, " + Order};
  case Section::Fence:
    return {"__atomic_thread_fence(" + Order};
  default:
    return {};
  }
}

static std::string probeName(unsigned Id, size_t Form) {
  return llvm::formatv("{0}_{1}_{2}", rowInfo(RowId(Id)).SectionName,
                       rowInfo(RowId(Id)).Key, Form);
}

static std::vector<Pass> passesOf(const MachineCode &Code,
                                  const std::string &Function) {
  std::vector<Pass> All;
  for (bool Flag : helperChoices(*Code.target())) {
    LiftOptions Options{.MappedBytes = 4, .HelperFlag = Flag};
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

std::string lift::extractMapping(const std::vector<std::string> &Compiler) {
  bool WithPlugin = loadsThePlugin(Compiler);
  std::string Source = WithPlugin ? PluginProbes : "";
  for (unsigned Id = 0; Id < NumRows; ++Id)
    for (auto [Form, Body] : llvm::enumerate(probeBodies(RowId(Id))))
      Source += (Body.starts_with("return") ? "int " : "void ") +
                probeName(Id, Form) + "(int *p, int v) { " + Body + " }\n";
  std::vector<std::string> Command = Compiler;
  if (WithPlugin)
    Command.emplace_back("-Rpass=tmlower");
  MachineCode Code(Command, Source);

  Mapping Map;
  for (unsigned Id = 0; Id < NumRows; ++Id)
    for (size_t Form = 0; Form < probeBodies(RowId(Id)).size(); ++Form)
      for (const Pass &Each : passesOf(Code, probeName(Id, Form)))
        Map.addAlternative({RowId(Id), Each});
  if (WithPlugin)
    addPluginRows(Code, Map);

  Mapping Shipped = shippedMapping(Code.target());
  std::string Title = llvm::join(Compiler, " ");
  std::ranges::replace_if(
      Title, [](char Each) { return !llvm::isPrint(Each); }, '?');
  std::string Text =
      "# What this emits: " + Title + "\nsource: " + Shipped.SourceModel.Name +
      "\ntarget: " + Shipped.TargetModel.Name + "\n" + Map.rowsText();
  parseMapping({"the extracted mapping", Text});
  return Text;
}
