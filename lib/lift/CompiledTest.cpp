#include "lift/CompiledTest.h"

#include "lift/Machine.h"
#include "mapping/Mapping.h"
#include "stress/Threads.h"

using namespace tmlower;
using namespace tmlower::lift;
using Step = isa::MicroOp;

static void requireHardwarePath(const litmus::Test &Source,
                                bool OnlyAtomicBlocks) {
  for (const litmus::Thread &Thread : Source.Threads) {
    int Depth = 0;
    for (const Step &Each : Thread.Code) {
      Depth += (Each.What == Step::Begin) - (Each.What == Step::Commit);
      bool IsAtomic =
          Each.What == Step::Fence || (Each.Tags | Each.WriteTags).has(Tag::A);
      if (Each.What == Step::Abort ||
          (OnlyAtomicBlocks && Depth > 0 && IsAtomic))
        Source.Source.fail(Each.Offset, "this keeps its block off the hardware "
                                        "path, the only one that is lifted");
    }
  }
}

/// Lifted code has no lines of its own to point at.
static litmus::Outcomes enumerateLifted(const litmus::Test &Lifted,
                                        const cat::Model &Model,
                                        const litmus::RunOptions &Options) {
  try {
    return enumerate(Lifted, Model, {.Deadline = Options.Deadline});
  } catch (const InputError &Failure) {
    Lifted.Source.fail(0, "in the compiled code: " + Failure.Cause);
  }
}

CompiledOutcomes lift::runCompiled(const litmus::Test &Source,
                                   const std::vector<std::string> &Compiler,
                                   const litmus::RunOptions &Options) {
  if (!Source.Language->isSource())
    Source.Source.fail(0, "--compile takes C tests");
  if (Source.hasTransactions() && !loadsThePlugin(Compiler))
    Source.Source.fail(0, "this test has blocks: add -fplugin=tmlower.so");
  MachineCode Code(Compiler, stress::writeThreads(Source));
  if (Source.hasTransactions() && !Code.target()->has(Instruction::Begin))
    Source.Source.fail(0, "only the hardware path of a block is lifted, and " +
                              Code.target()->Name + " has none");
  Mapping Shipped = shippedMapping(Code.target());
  requireHardwarePath(Source, Shipped.OnlyAtomicBlocks);
  const char *Widest = Code.target()->MixedSizeModel;
  cat::Model Model = cat::loadModel(Widest ? Widest : Shipped.TargetModel.Name,
                                    {"tmcheck"}, Code.target());

  litmus::Layout Placed{stress::cellBytes(Source),
                        unsigned(Source.Locations.size())};
  LiftOptions Lifting{.Unroll = Options.Unroll, .Locations = Placed};
  for (litmus::Place Each : Source.Shown)
    Lifting.Results.push_back(Each.Index);
  CompiledOutcomes All{Code.target(), {}};
  for (bool Flag : helperChoices(*Code.target())) {
    Lifting.HelperFlag = Flag;
    litmus::Test Lifted = Source;
    Lifted.Language = Code.target();
    Lifted.Placed = Placed;
    for (litmus::Location &Each : Lifted.Locations)
      for (Value &Element : Each.Initial)
        Element = Placed.concrete(Element);
    for (size_t Id = 0; Id < Lifted.Threads.size(); ++Id) {
      Machine Runs(Code, Lifting, Lifted.Threads[Id]);
      Runs.run("thread" + std::to_string(Id));
      All.Reached.CutALoop |= Runs.CutALoop;
    }
    litmus::Outcomes Found = enumerateLifted(Lifted, Model, Options);
    for (std::vector<Value> State : Found.States) {
      for (Value &Each : State)
        Each = Placed.symbolic(Each);
      All.Reached.States.insert(std::move(State));
    }
    All.Reached.TimedOut |= Found.TimedOut;
  }
  if (All.Reached.States.empty() && !All.Reached.TimedOut)
    Source.Source.fail(0, "the compiled test never finishes");
  return All;
}
