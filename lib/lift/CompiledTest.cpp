#include "lift/CompiledTest.h"

#include "lift/Machine.h"
#include "mapping/Mapping.h"
#include "native/StressProgram.h"

using namespace tmlower;
using namespace tmlower::lift;
using Step = litmus::Instruction;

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

CompiledOutcomes lift::runCompiled(const litmus::Test &Source,
                                   const std::vector<std::string> &Compiler,
                                   const litmus::RunOptions &Options) {
  if (Source.Language != Arch::Cpp)
    Source.Source.fail(0, "--compile takes C tests");
  if (Source.hasTransactions() && !loadsThePlugin(Compiler))
    Source.Source.fail(0, "this test has blocks: add -fplugin=tmlower.so");
  MachineCode Code(Compiler, native::writeThreads(Source, Machine::CellBytes));
  Mapping Shipped = shippedMapping(Code.target());
  requireHardwarePath(Source, Shipped.OnlyAtomicBlocks);
  cat::Model Model = cat::loadModel(Shipped.TargetModel.Name);

  LiftOptions Lifting{.Unroll = Options.Unroll};
  for (litmus::Place Each : Source.Shown)
    Lifting.Results.push_back(Each.Index);
  CompiledOutcomes All{Code.target(), {}};
  for (bool HasLse : lseChoices(Code.target())) {
    Lifting.HasLse = HasLse;
    litmus::Test Lifted = Source;
    Lifted.Language = Code.target();
    for (size_t Id = 0; Id < Lifted.Threads.size(); ++Id) {
      Machine Runs(Code, Lifting, Lifted.Threads[Id]);
      Runs.run("thread" + std::to_string(Id));
      All.Reached.CutALoop |= Runs.CutALoop;
    }
    litmus::Outcomes Found =
        enumerate(Lifted, Model, {.Deadline = Options.Deadline});
    All.Reached.States.merge(Found.States);
    All.Reached.TimedOut |= Found.TimedOut;
  }
  if (All.Reached.States.empty() && !All.Reached.TimedOut)
    Source.Source.fail(0, "the compiled test never finishes");
  return All;
}
