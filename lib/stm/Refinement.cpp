#include "stm/Refinement.h"

#include "litmus/HerdFormat.h"
#include "support/Spelling.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::stm;

void stm::requireMethod(const std::string &Name) {
  if (!ModelledProcess(1).reset(Name.c_str(), {}))
    throw InputError(
        unknownName("algorithm", Name,
                    {"lock", "rwlock", "tml-sc", "tml-ra", "norec", "orec"}));
}

std::vector<const char *> stm::methodsAfter(const std::string &Method) {
  std::vector<const char *> Others{"lock", "rwlock", "orec"};
  return std::erase(Others, Method) ? Others : std::vector<const char *>();
}

RefinementChecker::RefinementChecker(std::string Name,
                                     const cat::Model &Specification,
                                     const std::set<std::string> &Weakened)
    : Method(std::move(Name)), Specification(Specification),
      Search({[this](const void *Address) { return roleOf(Address); },
              [this](unsigned Id, const void *Address) {
                return mayWrite(Id, Address);
              },
              [this] {
                Process.reset(Method.c_str(), How);
                Final = {};
                Abandoned = {};
                HasRetried = {};
              },
              [this](unsigned Id) { runThread(Id); },
              [this] { return judgeExecution(); }},
             Weakened) {}

const char *RefinementChecker::roleOf(const void *Address) const {
  return Address == &Data[0]   ? "x"
         : Address == &Data[1] ? "y"
         : Address == &Data[2] ? "z"
                               : Process.roleOf(Address);
}

bool RefinementChecker::mayWrite(unsigned Id, const void *Address) const {
  const ClientThread &Own = Current->Threads[Id];
  for (const Cell &Each : Data) {
    auto IsHere = [&](const auto &A) { return &Data[A.Where] == &Each; };
    auto WritesHere = [&](const auto &A) { return A.Writes && IsHere(A); };
    if (Address == &Each)
      return WritesHere(Own.Outside) || llvm::any_of(Own.Block, WritesHere);
    if (Process.isRecordOf(&Each, Address))
      return std::string_view(roleOf(Address)) == "readers"
                 ? llvm::any_of(Own.Block, IsHere)
                 : llvm::any_of(Own.Block, WritesHere);
  }
  return !Process.isAnnouncementOf(!Id, Address);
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
  Word Seen = Search.access(
      {Address, sizeof(Word), __ATOMIC_RELAXED, !A.Writes, Stored});
  if (!A.Writes)
    Final[Id][Register] = Seen;
  return true;
}

void RefinementChecker::runThread(unsigned Id) {
  const ClientThread &Own = Current->Threads[Id];
  Client::Twist Also = Id == 0 ? Current->Also : Client::None;
  bool Irrevocable = Also == Client::GoesIrrevocable;
  bool Writes =
      Irrevocable || llvm::any_of(Own.Block, [](auto &A) { return A.Writes; });
  if (Own.OutsideFirst)
    runAccess(Id, Own.Outside, ClientThread::OutsideRegister);
  if (Also == Client::SwitchesFirst)
    Process.switchMethod(Id, Current->NextMethod);
  Process.enter(Id,
                Also == Client::Cancels ? ModelledProcess::Cancels
                : Writes                ? ModelledProcess::Writes
                                        : ModelledProcess::Reads,
                __builtin_frame_address(0));
  // One abandoned attempt shows all that later ones could.
  for (bool MayRetry = true;; MayRetry = false) {
    Final[Id][0] = Final[Id][1] = 0;
    unsigned Passed = 0;
    bool Alive = !Irrevocable || Process.becomeIrrevocable(Id);
    while (Alive && Passed < Own.Block.size())
      Passed += Alive = runAccess(Id, Own.Block[Passed], Passed);
    if (HasRetried[!Id] && !BothMayRetry)
      MayRetry = false;
    if (!Alive && !MayRetry)
      Search.prune();
    if (Alive && Also == Client::Cancels)
      Process.cancel(Id);
    if (Process.leave(Id) == ModelledProcess::Done)
      break;
    if (!MayRetry)
      Search.prune();
    HasRetried[Id] = true;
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

/// The clock goes with these two so that each pair of choices is met.
void RefinementChecker::explore(bool UsesRanges, bool WasRead) {
  bool Switches = Current->Also == Client::SwitchesFirst;
  bool HasRecords = Method == "orec" ||
                    (Switches && Current->NextMethod == std::string("orec"));
  // Under the two locks, ranges and words have the same barriers.
  bool HasRanges = !Method.ends_with("lock") && !Switches;
  if (Found || (WasRead && !HasRecords) || (UsesRanges && !HasRanges))
    return;
  How = {UsesRanges, UsesRanges != WasRead, Switches};
  for (Cell &Each : Data)
    Process.setEarlierReaders(&Each, WasRead);
  uint64_t Before = NumExecutions;
  Search.explore();
  if (NumExecutions == Before)
    throw std::logic_error("a client has no execution that finishes:\n" +
                           Current->str());
}

std::optional<Violation> RefinementChecker::check(const Client &Given,
                                                  bool IsThorough) {
  bool InEverySetup = IsThorough || Given.Threads[0].Block.size() == 1;
  // Under `orec` a long client has thousands of runs.
  bool IsSparing = !InEverySetup && Method == "orec";
  if (IsSparing && !Given.isBasic())
    return std::nullopt;
  litmus::Test AsTest = Given.asTest(false);
  litmus::Outcomes Specified = litmus::enumerate(AsTest, Specification);
  if (Specified.Racy ||
      (Given.Also == Client::Cancels &&
       litmus::enumerate(Given.asTest(true), Specification).Racy))
    return std::nullopt;
  ++NumRaceFreeClients;
  Current = &Given;
  CurrentTest = &AsTest;
  Allowed = Specified.States;
  Found.reset();
  BothMayRetry = !IsSparing;
  for (bool UsesRanges : {false, true})
    for (bool WasRead : {false, true})
      if (InEverySetup || (!UsesRanges && WasRead == (Method == "orec")))
        explore(UsesRanges, WasRead);
  return Found;
}
