// The one exception that reports bad input or usage.
#pragma once

#include <stdexcept>
#include <string>

namespace tmlower {

/// Lines and columns count from one; line zero stands for the whole file.
struct SourcePosition {
  std::string File;
  unsigned Line = 0;
  unsigned Column = 0;

  std::string str() const {
    if (Line == 0)
      return File;
    return File + ":" + std::to_string(Line) + ":" + std::to_string(Column);
  }
};

/// what() is the whole diagnostic: "file:line:col: error: cause".
class InputError : public std::runtime_error {
public:
  InputError(const SourcePosition &Where, const std::string &Cause)
      : std::runtime_error(Where.str() + ": error: " + Cause), Where(Where),
        Cause(Cause) {}
  /// For a fault in the command line, which has no file.
  explicit InputError(const std::string &Cause)
      : InputError({"tmcheck"}, Cause) {}

  SourcePosition Where;
  std::string Cause;
};

} // namespace tmlower
