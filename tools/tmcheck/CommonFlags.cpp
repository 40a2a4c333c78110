#include "CommonFlags.h"

#include "support/Error.h"

#include "llvm/Support/Threading.h"

using namespace tmlower;
namespace cl = llvm::cl;

CommonFlags::CommonFlags(Command &Owner)
    : Json("json", cl::sub(Owner), cl::desc("Print the result as JSON")),
      Jobs("jobs", cl::sub(Owner), cl::value_desc("N"),
           cl::desc("Use N threads (default, or 0: all cores)")),
      Timeout("timeout", cl::sub(Owner), cl::value_desc("SECONDS"),
              cl::desc("Give up with 'unknown' after this long (default, or 0: "
                       "never)")) {}

unsigned CommonFlags::jobs() const {
  constexpr unsigned MaxJobs = 1024;
  if (Jobs > MaxJobs)
    throw InputError("--jobs is over the limit of " + std::to_string(MaxJobs));
  return llvm::hardware_concurrency(Jobs).compute_thread_count();
}

double CommonFlags::timeoutSeconds() const {
  // Decades, and still within the range of the clock.
  constexpr double Longest = 1e9;
  if (!(Timeout >= 0))
    throw InputError(
        "--timeout takes a number of seconds that is not negative");
  return std::min<double>(Timeout, Longest);
}

std::optional<std::chrono::steady_clock::time_point>
CommonFlags::deadline() const {
  using namespace std::chrono;
  if (timeoutSeconds() == 0)
    return std::nullopt;
  return steady_clock::now() +
         ceil<nanoseconds>(duration<double>(timeoutSeconds()));
}
