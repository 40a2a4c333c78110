#include "lift/Prober.h"

#include "lift/Machine.h"
#include "mapping/RowShape.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::lift;

namespace {
constexpr uint64_t Argument = 0x0123'4567'89AB'CDEF;

struct ProbeRun {
  Pass Executed;
  std::vector<Footprint> Footprints;
  Int Memory;
  std::optional<Value> Result;

  bool endsAs(const ProbeRun &Other, Int WithMemory) const {
    return Result == Other.Result && Memory == WithMemory;
  }
};

class Prober {
public:
  Prober(const Probe &Own, const MachineCode &Code, unsigned Bits,
         bool HelperFlag)
      : Own(Own), Code(Code), Bytes(Own.bits(Bits) / 8),
        HelperFlag(HelperFlag) {}

  void addRows(Mapping &Map) const {
    const Int Given = valueGiven(Argument);
    if (!rowInfo(Own.Id).Cas) {
      // A loop may guess that the location holds zero.
      for (Int Memory : {~Given, Int(0)})
        Map.addAlternative(checkedRow(Own.Id, Memory, Given));
      return;
    }
    Int Expected = Own.ExpectsZero ? 0 : ~Given;
    RowId Failure = partnerRow(Own.Id);
    Row Success = checkedRow(Own.Id, Expected, ~Expected ^ 1);
    Map.addCas(Success, checkedRow(Failure, Given, Expected));
    if (ProbeRun Spurious = run({Expected, Argument, true});
        Own.IsWeak && Spurious.Memory == Expected)
      Map.addCas(Success, rowOf(Failure, Spurious));
  }

private:
  ProbeRun run(const Scenario &Given) const {
    LiftOptions Options{
        .ListsInstructions = true, .Concrete = Given, .HelperFlag = HelperFlag};
    litmus::Thread Unused;
    Machine Runs(Code, Options, Unused);
    Runs.run(probeName(Own));
    if (Runs.Passes.size() != 1 || Runs.CutALoop)
      throw InputError("'" + probeName(Own) +
                       "' is compiled to code that no row of a mapping can "
                       "describe");
    return {Runs.Passes[0], Runs.Footprints, Runs.Memory,
            Own.IsUsed ? Runs.result() : std::nullopt};
  }

  static Row rowOf(RowId Id, const ProbeRun &Ran) {
    Row Found{Id, Ran.Executed};
    // That branch belongs to the probe, which looks at the result.
    if (Pass &Code = Found.Instructions;
        rowInfo(Id).Cas && Code.size() > 1 &&
        Code.back() == branchInstruction() &&
        llvm::is_contained({Instruction::Swap, Instruction::Load},
                           Code.end()[-2]->What))
      Code.pop_back();
    return Found;
  }

  /// \p Rival is what another thread might store meanwhile.
  Row checkedRow(RowId Id, Int Memory, Int Rival) const {
    ProbeRun Alone = run({Memory, Argument});
    Row Found = rowOf(Id, Alone);
    try {
      checkRowShape(Found);
    } catch (const InputError &Invalid) {
      throw InvalidRow{&Own, Found.str() + ", but " + Invalid.Cause};
    }
    if (!Alone.Footprints.empty()) {
      checkWidth(Found, Alone, Memory);
      checkAtomicity(Found, Alone, Memory, Rival);
    }
    return Found;
  }

  void require(bool Holds, const Row &Found, const std::string &Cause) const {
    if (!Holds)
      throw InvalidRow{&Own, Found.str() + ", but row '" + rowName(Found.Id) +
                                 "' " + Cause};
  }

  void checkWidth(const Row &Found, const ProbeRun &Alone, Int Before) const {
    // A store-exclusive that succeeds makes its load atomic too.
    const Footprint &Last = Alone.Footprints.back();
    require(Last.Start == 0 && Last.End >= Bytes, Found,
            "does not access the whole location at once");
    require(
        Last.IsAtomic, Found,
        Last.Is->What == Instruction::LoadExclusive
            ? "has no store-exclusive to make its pair atomic"
            : "takes a pair to be atomic, which the flags given here do not "
              "promise (if a wrapper adds flags, give them here too)");
    Int Changed = Before ^ Alone.Memory;
    Section In = rowInfo(Found.Id).In;
    require(isa::unsignedOf(Bytes).wrap(Changed) == Changed &&
                (Last.End == Bytes || Last.Is->What != Instruction::Store),
            Found, "writes to the bytes beside the location");
    require(Changed == 0 || In == Section::Store || In == Section::Rmw, Found,
            "changes the location");
  }

  /// The search takes a row's last accesses for the whole operation. So a store
  /// that comes between its accesses must seem to come before or after them
  /// all.
  void checkAtomicity(const Row &Found, const ProbeRun &Alone, Int Memory,
                      Int Rival) const {
    ProbeRun Second = run({Rival, Argument});
    for (unsigned At = 1; At < Alone.Footprints.size(); ++At) {
      ProbeRun Ran = run({Memory, Argument, false, At, Rival});
      require(Ran.endsAs(Second, Second.Memory) || Ran.endsAs(Alone, Rival) ||
                  (Own.IsWeak && Ran.Memory == Rival),
              Found,
              "goes wrong if another thread stores between its accesses");
    }
    require(Own.IsWeak ||
                run({Memory, Argument, true}).endsAs(Alone, Alone.Memory),
            Found, "does not try again when its store-exclusive fails");
  }

  const Probe &Own;
  const MachineCode &Code;
  unsigned Bytes;
  bool HelperFlag;
};
} // namespace

void lift::addRowsOf(const Probe &Each, const MachineCode &Code, unsigned Bits,
                     Mapping &Map) {
  for (bool Flag : helperChoices(*Code.target()))
    Prober(Each, Code, Bits, Flag).addRows(Map);
}
