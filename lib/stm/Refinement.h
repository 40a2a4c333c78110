// Does a software TM show a client only what its specification allows?
#pragma once

#include "cat/Evaluator.h"
#include "stm/Client.h"
#include "stm/Explorer.h"

#include <optional>

namespace tmlower::stm {

struct Violation {
  std::string Cause;
  /// Allowed by RC11, with its events in the order in which they were made.
  Execution Trace;
};

/// Throws InputError if the runtime has no such method.
void requireMethod(const std::string &Name);
/// Those that `auto` may switch to from \p Method.
std::vector<const char *> methodsAfter(const std::string &Method);

/// One for each thread that checks.
class RefinementChecker {
public:
  RefinementChecker(std::string Method, const cat::Model &Specification,
                    const std::set<std::string> &Weakened);

  /// A client that races under the specification is promised nothing.
  std::optional<Violation> check(const Client &Given, bool IsThorough);

  uint64_t NumExecutions = 0, NumRaceFreeClients = 0;

private:
  using Registers = std::array<Word, ClientThread::NumRegisters>;

  const char *roleOf(const void *Address) const;
  bool mayWrite(unsigned Id, const void *Address) const;
  void runThread(unsigned Id);
  bool runAccess(unsigned Id, const ClientThread::Access &A, unsigned Register);
  bool judgeExecution();
  void explore(bool UsesRanges, bool WasRead);

  std::string Method;
  const cat::Model &Specification;
  cat::Model Rc11 = cat::loadModel("rc11");
  cat::Evaluator Memory{Rc11};
  ModelledProcess Process{2};
  ModelledProcess::Setup How;
  Explorer Search;
  /// Far enough apart to have a record each.
  struct alignas(64) Cell {
    Word Initial = 0;
  } Data[3];

  const Client *Current = nullptr;
  const litmus::Test *CurrentTest = nullptr;
  std::set<std::vector<litmus::Value>> Allowed;
  std::array<Registers, 2> Final;
  /// What the abandoned attempt of each thread had read.
  std::array<std::vector<Word>, 2> Abandoned;
  std::array<bool, 2> HasRetried;
  bool BothMayRetry = true;
  std::optional<Violation> Found;
};

} // namespace tmlower::stm
