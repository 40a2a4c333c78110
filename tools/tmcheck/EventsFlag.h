// --events, which takes a bound or "all".
#pragma once

#include "Command.h"
#include "search/Driver.h"

namespace tmlower {

class EventsFlag {
public:
  EventsFlag(Command &Owner, unsigned Default);

  /// Throws InputError if the value is neither.
  void applyTo(SearchOptions &Options) const;

private:
  llvm::cl::opt<std::string> Text;
};

} // namespace tmlower
