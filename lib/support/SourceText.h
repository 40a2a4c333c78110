// The one place that reads a user's text file, however it was saved.
#pragma once

#include "support/Error.h"

#include <string_view>
#include <vector>

namespace tmlower {

constexpr size_t MaxFileBytes = size_t(1) << 20;

/// UTF-8 text with "\n" line ends and a final newline.
class SourceText {
public:
  /// Decodes \p Bytes: a byte-order mark, UTF-16, CRLF and CR are all taken.
  SourceText(std::string Name, std::string_view Bytes);
  static SourceText read(const std::string &Path);

  const std::string &name() const { return Name; }
  const std::string &text() const { return Text; }
  SourcePosition position(size_t Offset) const;
  [[noreturn]] void fail(size_t Offset, const std::string &Cause) const {
    throw InputError(position(Offset), Cause);
  }

private:
  std::string Name;
  std::string Text;
  std::vector<size_t> LineStarts;
};

/// \p Name as seen from the folder that the file \p From is in.
std::string siblingPath(const std::string &From, const std::string &Name);
/// The same, unless \p Where is the command line.
inline std::string pathFrom(const SourcePosition &Where,
                            const std::string &Name) {
  return Where.Line ? siblingPath(Where.File, Name) : Name;
}

} // namespace tmlower
