// Turns an execution into a litmus test that passes only if it happens
// (Chong, Sorensen and Wickerson 2017, sections 2.3 and 3.1).
#pragma once

#include "execution/Execution.h"

namespace tmlower {

/// A test for a user's architecture expects this file beside it.
constexpr char ArchitectureCopy[] = "architecture.yaml";

/// The condition pins what each read sees, each location's final value, and
/// whether each transaction commits or is cancelled.
std::string writeLitmus(const Execution &X, const std::string &Name);

namespace litmus {

/// One thread of a test that is being written.
struct WrittenThread {
  std::vector<std::string> Lines;
  /// Each as "register=value".
  std::vector<std::string> Initial, Final;
};

WrittenThread writeCThread(const Execution &X,
                           const std::vector<unsigned> &Events);
WrittenThread writeAssemblyThread(const Execution &X,
                                  const std::vector<unsigned> &Events);

} // namespace litmus
} // namespace tmlower
