#include "EventsFlag.h"

using namespace tmlower;
namespace cl = llvm::cl;

/// Far past what can finish, yet small enough to list the cases of.
static constexpr unsigned MaxEvents = 16;

EventsFlag::EventsFlag(Command &Owner, unsigned Default)
    : Text("events", cl::sub(Owner), cl::value_desc("N|all"),
           cl::init(std::to_string(Default)),
           cl::desc("Search every size up to N events, or prove it for all")) {}

void EventsFlag::applyTo(SearchOptions &Options) const {
  Options.EverySize = Text == "all";
  if (!Options.EverySize &&
      (llvm::StringRef(Text).getAsInteger(0, Options.Events) ||
       Options.Events < 1 || Options.Events > MaxEvents))
    throw InputError("--events must be from 1 to the limit of " +
                     std::to_string(MaxEvents) + ", or 'all'");
}
