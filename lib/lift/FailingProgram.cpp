#include "lift/FailingProgram.h"

#include "lift/CompiledTest.h"
#include "litmus/HerdFormat.h"

#include "llvm/Support/FormatVariadic.h"

using namespace tmlower;
using namespace tmlower::lift;

/// The operation must read the flag, and so pass a message on.
static constexpr char Message[] = R"(C message
{{ }
P0(atomic_int *x, {0} *p) {{
  __atomic_store_n(x, 1, __ATOMIC_RELAXED);
  __atomic_thread_fence(__ATOMIC_RELEASE);
  __atomic_store_n(p, 1, __ATOMIC_RELAXED);
}
P1(atomic_int *x, {0} *p) {{
  {0} v = 2, e = {2}, r = 0;
  {1};
  __atomic_thread_fence(__ATOMIC_ACQUIRE);
  int s = __atomic_load_n(x, __ATOMIC_RELAXED);
}
locations [p; 1:r; 1:s;{3}]
)";

/// Both threads change every bit, and neither may see half of the other's.
static constexpr char Tearing[] = R"(C tearing
{{ }
P0({0} *p) {{
  {0} r = __atomic_exchange_n(p, -1, __ATOMIC_RELAXED);
}
P1({0} *p) {{
  {0} v = -2, e = {2}, r = 0;
  {1};
}
locations [p; 0:r; 1:r;{3}]
)";

static std::optional<FailingProgram>
tryProgram(const std::vector<std::string> &Compiler, const std::string &Text) {
  litmus::Test Source = litmus::parseTest({"the failing program", Text});
  litmus::Outcomes Allowed = enumerate(Source, cat::loadModel("cpp-tm-lb"), {});
  for (const std::vector<isa::Value> &State :
       runCompiled(Source, Compiler, {.Unroll = 1}).Reached.States)
    if (!Allowed.Racy && !Allowed.States.contains(State))
      return FailingProgram{Text, showState(Source, State)};
  return std::nullopt;
}

std::optional<FailingProgram>
lift::findFailingProgram(const std::vector<std::string> &Compiler,
                         unsigned Bits, const Probe &Operation) {
  bool IsCas = rowInfo(Operation.Id).Cas.has_value();
  for (const char *Pattern : {Tearing, Message})
    for (int Expected : {5, 1, 0}) {
      if (Expected != 0 && (!IsCas || Operation.ExpectsZero))
        continue;
      if (auto Found = tryProgram(
              Compiler,
              llvm::formatv(
                  Pattern, typeOfBits(Bits),
                  (Operation.IsUsed ? "r = " : "") + Operation.Expression,
                  Expected, IsCas && Operation.IsUsed ? " 1:e;" : "")))
        return Found;
    }
  return std::nullopt;
}
