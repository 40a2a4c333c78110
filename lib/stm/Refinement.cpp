#include "stm/Refinement.h"

#include "litmus/HerdFormat.h"
#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::stm;

RefinementChecker::RefinementChecker(std::string Name,
                                     const cat::Model &Specification,
                                     const std::set<std::string> &Weakened)
    : Method(std::move(Name)), Specification(Specification),
      Search({[this](const void *Address) { return roleOf(Address); },
              [this] {
                Process.reset(Method.c_str());
                Final = {};
                Abandoned = {};
              },
              [this](unsigned Id) { runThread(Id); },
              [this] { return judgeExecution(); }},
             Weakened) {
  if (!Process.reset(Method.c_str()))
    throw InputError(
        unknownName("algorithm", Method,
                    {"lock", "rwlock", "tml-sc", "tml-ra", "norec", "orec"}));
}

const char *RefinementChecker::roleOf(const void *Address) const {
  return Address == &Data[0]   ? "x"
         : Address == &Data[1] ? "y"
         : Address == &Data[2] ? "z"
                               : Process.roleOf(Address);
}

bool RefinementChecker::runAccess(unsigned Id, const ClientThread::Access &A,
                                  unsigned Register) {
  if (A.When != ClientThread::Always &&
      (Final[Id][0] == 0) != (A.When == ClientThread::IfZero))
    return true;
  Word *Address = &Data[A.Where].Initial,
       Stored = ClientThread::storedBy(Id, Register);
  if (Register != ClientThread::OutsideRegister)
    return A.Writes ? Process.write(Id, Address, Stored)
                    : Process.read(Id, Address, Final[Id][Register]);
  if (A.Writes)
    modelStore(Address, Stored, __ATOMIC_RELAXED);
  else
    Final[Id][Register] = modelLoad(Address, __ATOMIC_RELAXED);
  return true;
}

void RefinementChecker::runThread(unsigned Id) {
  const ClientThread &Own = Current->Threads[Id];
  bool Irrevocable = Current->GoesIrrevocable && Id == 0;
  if (Own.OutsideFirst)
    runAccess(Id, Own.Outside, ClientThread::OutsideRegister);
  Process.enter(Id,
                !Irrevocable &&
                    llvm::none_of(Own.Block, [](auto &A) { return A.Writes; }),
                __builtin_frame_address(0));
  // One abandoned attempt shows all that later ones could.
  for (bool MayRetry = true;; MayRetry = false) {
    Final[Id][0] = Final[Id][1] = 0;
    unsigned Passed = 0;
    bool Alive = !Irrevocable || Process.becomeIrrevocable(Id);
    while (Alive && Passed < Own.Block.size())
      Passed += Alive = runAccess(Id, Own.Block[Passed], Passed);
    if (!Alive && !MayRetry)
      Search.prune();
    if (Process.leave(Id) == ModelledProcess::Done)
      break;
    if (!MayRetry)
      Search.prune();
    Abandoned[Id].assign(Final[Id].begin(), Final[Id].begin() + Passed);
  }
  if (!Own.OutsideFirst)
    runAccess(Id, Own.Outside, ClientThread::OutsideRegister);
}

bool RefinementChecker::judgeExecution() {
  ++NumExecutions;
  std::vector<litmus::Value> State;
  for (const Registers &Each : Final)
    State.insert(State.end(), Each.begin(), Each.end());
  for (Cell &Each : Data)
    State.push_back(Search.finalValue(&Each));
  std::string Cause;
  if (!Allowed.contains(State))
    Cause = "It ends with " + litmus::showState(*CurrentTest, State);
  for (unsigned Id = 0; Id < Abandoned.size(); ++Id)
    if (llvm::none_of(Allowed, [&](const auto &Other) {
          return std::equal(
              Abandoned[Id].begin(), Abandoned[Id].end(),
              Other.begin() + Id * ClientThread::NumRegisters,
              [](Word Seen, litmus::Value Wanted) { return Wanted == Seen; });
        }))
      Cause = "An abandoned attempt of thread " + std::to_string(Id) +
              " reads what it does below;";
  if (Cause.empty())
    return true;
  Execution Trace = Search.execution();
  if (!Memory.judge(Trace).Consistent)
    return true;
  Found = {Cause + " " + Specification.Name + " forbids that.", Trace};
  return false;
}

std::optional<Violation> RefinementChecker::check(const Client &Given) {
  litmus::Test AsTest = Given.asTest();
  litmus::Outcomes Specified = litmus::enumerate(AsTest, Specification);
  if (Specified.Racy)
    return std::nullopt;
  ++NumRaceFreeClients;
  Current = &Given;
  CurrentTest = &AsTest;
  Allowed = Specified.States;
  Found.reset();
  uint64_t Before = NumExecutions;
  Search.explore();
  if (NumExecutions == Before)
    throw std::logic_error("a client has no execution that finishes:\n" +
                           Given.str());
  return Found;
}
