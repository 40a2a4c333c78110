#include "execution/Canonical.h"

#include "arch/described/UserArchitecture.h"

#include <algorithm>
#include <map>
#include <sstream>

using namespace tmlower;

static Execution
withThreadOrder(const Execution &X,
                const std::vector<std::vector<unsigned>> &Threads) {
  std::vector<unsigned> Order;
  std::map<int, int> NewThread, NewLocation, NewTransaction;
  auto Rename = [](std::map<int, int> &Names, int Old) {
    return Old == Event::None
               ? Old
               : Names.try_emplace(Old, Names.size()).first->second;
  };
  for (const auto &Thread : Threads)
    for (unsigned Index : Thread) {
      Order.push_back(Index);
      Rename(NewLocation, X.Events[Index].Location);
    }
  size_t FirstInitial = Order.size();
  Order.resize(FirstInitial + NewLocation.size());
  for (unsigned I = 0; I < X.size(); ++I)
    if (X.Events[I].is(Tag::Initial) &&
        NewLocation.contains(X.Events[I].Location))
      Order[FirstInitial + NewLocation[X.Events[I].Location]] = I;

  Execution Result = X.restrictedTo(Order);
  for (Event &Each : Result.Events) {
    Each.Thread = Rename(NewThread, Each.Thread);
    Each.Location = Rename(NewLocation, Each.Location);
    Each.Transaction = Rename(NewTransaction, Each.Transaction);
    Each.Value = 0;
  }
  Result.LocationNames.clear();
  for (size_t I = 0; I < NewLocation.size(); ++I)
    Result.LocationNames.push_back(generatedLocationName(I));
  Result.Co.forEachPair(
      [&](unsigned, unsigned Later) { ++Result.Events[Later].Value; });
  Result.Rf.forEachPair([&](unsigned Write, unsigned Read) {
    Result.Events[Read].Value = Result.Events[Write].Value;
  });
  return Result;
}

Execution tmlower::canonicalForm(const Execution &X) {
  std::vector<std::vector<unsigned>> Threads(X.numThreads());
  for (unsigned I = 0; I < X.size(); ++I)
    if (X.Events[I].Thread != Event::None)
      Threads[X.Events[I].Thread].push_back(I);
  std::erase(Threads, std::vector<unsigned>());
  auto Profile = [&](const std::vector<unsigned> &Thread) {
    std::vector<uint64_t> Tags;
    for (unsigned Index : Thread)
      Tags.push_back(~X.Events[Index].Tags.bits());
    return Tags;
  };
  std::ranges::sort(Threads, {}, Profile);

  // Only threads with equal profiles need be tried in every order.
  std::string BestText;
  Execution Best;
  auto Permute = [&](auto &Self, auto First) -> void {
    if (First == Threads.end()) {
      Execution Candidate = withThreadOrder(X, Threads);
      if (std::string Text = serialise(Candidate);
          BestText.empty() || Text < BestText)
        std::tie(BestText, Best) = std::pair(Text, Candidate);
      return;
    }
    auto End = std::find_if(First, Threads.end(), [&](const auto &Other) {
      return Profile(Other) != Profile(*First);
    });
    std::sort(First, End);
    do
      Self(Self, End);
    while (std::next_permutation(First, End));
  };
  Permute(Permute, Threads.begin());
  return Best;
}

unsigned tmlower::countedEvents(const Execution &X) {
  return std::ranges::count_if(X.Events, [&](const Event &Each) {
    return !Each.is(Tag::Initial) &&
           (X.Language->isSource() || !Each.is(Tag::Fence));
  });
}

std::string tmlower::serialise(const Execution &X) {
  std::string Text;
  auto Add = [&](std::initializer_list<int64_t> Numbers) {
    for (int64_t Each : Numbers)
      (Text += std::to_string(Each)) += ' ';
  };
  Add({X.Language->Number, X.size(), int(X.LocationNames.size())});
  for (const Event &E : X.Events)
    Add({int64_t(E.Tags.bits()), E.Thread, E.Location, E.Value, E.Transaction,
         E.TransactionFails});
  for (auto Edges : StoredRelations) {
    (X.*Edges).forEachPair(
        [&](unsigned From, unsigned To) { Add({From * X.size() + To}); });
    Add({-1});
  }
  return Text;
}

std::optional<Execution> tmlower::deserialise(const std::string &Text) {
  constexpr int64_t MaxEvents = 1024;
  std::istringstream In(Text);
  auto Next = [&](int64_t Least, int64_t End) {
    int64_t Number = 0;
    if (In >> Number && Number >= Least && Number < End)
      return Number;
    In.setstate(std::ios::failbit);
    return Least;
  };
  Execution X;
  X.Language = architectureNumbered(Next(0, INT64_MAX));
  X.Events.resize(Next(1, MaxEvents));
  for (int64_t I = 0, Count = Next(0, MaxEvents); I < Count; ++I)
    X.LocationNames.push_back(generatedLocationName(I));
  for (Event &E : X.Events) {
    int64_t Bits = Next(0, INT64_MAX);
    for (unsigned T = 0; T < NumTags; ++T)
      if (Bits >> T & 1)
        E.Tags.add(Tag(T));
    E.Thread = Next(E.is(Tag::Initial) ? -1 : 0, X.size());
    E.Location = Next(E.is(Tag::Fence) ? -1 : 0, X.LocationNames.size());
    E.Value = Next(0, MaxEvents);
    E.Transaction = Next(-1, X.size());
    E.TransactionFails = Next(0, 2);
  }
  X.resetRelations();
  for (auto Edges : StoredRelations)
    for (int64_t Pair; (Pair = Next(-1, X.size() * X.size())) >= 0;)
      (X.*Edges).add(Pair / X.size(), Pair % X.size());
  return In && X.Language ? std::optional(X) : std::nullopt;
}
