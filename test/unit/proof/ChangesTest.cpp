// No changed mapping or model is proved where the bounded search refutes it.
// CHANGES=FIRST-END chooses the seeds, and prints a line for each.
#include "Changes.h"
#include "Unguarded.h"
#include "unbounded/Decide.h"

#include <chrono>
#include <gtest/gtest.h>

using namespace tmlower;
using namespace tmlower::test;

/// What the prover makes of a question that is known to be false.
static std::string outcomeOfFalse(const Problem &Asked, double Patience) {
  struct OutOfTime {};
  auto End = std::chrono::steady_clock::now() +
             std::chrono::duration<double>(Patience);
  try {
    proof::Proof Found = proveUnguarded(Asked, proof::Theory::standard(), [&] {
      if (Patience > 0 && std::chrono::steady_clock::now() > End)
        throw OutOfTime();
    });
    return Found.Open.empty() ? "WRONGLY PROVED" : "rejected";
  } catch (const OutOfTime &) {
    return "out of time";
  } catch (const proof::TooLarge &) {
    return "too large";
  }
}

/// For a question that holds to its bound.
static std::string outcomeOfOpen(const Change &Made, SearchOptions Options) {
  Options.EverySize = true;
  Options.Explains = false;
  SearchResult Found = decide(*Made.Asked, Options);
  if (Found.Found)
    return Found.Events > Made.Bound ? "refuted" : "WRONGLY HELD";
  return Found.Is == SearchResult::Proved ? "proved"
                                          : "unknown: " + Found.Reason;
}

TEST(Changes, AreNotWronglyProved) {
  unsigned First = 0, End = 10;
  const char *Asked = getenv("CHANGES");
  if (char Dash = 0; Asked)
    ASSERT_TRUE(std::istringstream(Asked) >> First >> Dash >> End);
  double Patience = Asked ? 60 : 0;
  unsigned Rejected = 0, Holding = 0, Decided = 0;
  for (unsigned Seed = First; Seed < End; ++Seed) {
    Change Made = seededChange(Seed);
    SearchOptions Options;
    Options.Events = Made.Bound;
    Options.Jobs = Asked ? 1 : 2;
    SearchResult Bounded = search(*Made.Asked, Options);
    ASSERT_NE(Bounded.Is, SearchResult::Unknown);
    Options.TimeoutSeconds = Patience;
    std::string Outcome = Bounded.Found ? outcomeOfFalse(*Made.Asked, Patience)
                                        : outcomeOfOpen(Made, Options);
    EXPECT_FALSE(Outcome.starts_with("WRONGLY")) << Seed << ": " << Made.Text;
    Rejected += Outcome == "rejected";
    if (Made.IsOfMapping && !Bounded.Found) {
      ++Holding;
      Decided += !Outcome.starts_with("unknown");
    }
    if (Asked)
      std::cout << Seed << (Made.IsOfMapping ? " mapping " : " model ")
                << (Bounded.Found ? "fails at " : "holds to ") << Bounded.Events
                << ", " << Outcome << ". " << testing::PrintToString(Made.Text)
                << '\n'
                << std::flush;
  }
  EXPECT_GT(Rejected, 0u);
  EXPECT_GT(Holding, 0u);
  EXPECT_GE(100 * Decided, 95 * Holding);
}
