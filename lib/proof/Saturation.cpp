// Computes the summaries of each pattern from those of its parts, shortest walk
// first. Of two with the same ends, one that has all the other's runs is
// dropped: whatever rules the other out rules it out too.
#include "proof/Saturation.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower::proof;

namespace {
/// Whether an event is in the thread of the anchor.
enum Mark { Unknown, Home, Away };
using Place = unsigned;

Place placeOf(SiteId At, Mark Is) { return 4 * At + Is; }
SiteId siteOf(Place Of) { return Of / 4; }
Mark markOf(Place Of) { return Mark(Of % 4); }

using ItemId = unsigned;

/// Lengths only order the work, and a model can double them with each line.
constexpr unsigned MaxLength = 4096;

struct Item {
  PatternId Of;
  Place From, To;
  Summary Runs;
  unsigned Length;
  /// The items that it is made of, or else the index of its letter.
  unsigned Left, Right = 0;
  bool IsDropped = false;
};

/// The items of one pattern.
struct Table {
  std::vector<PatternId> Users;
  llvm::DenseMap<unsigned, std::vector<std::pair<Summary, ItemId>>> Weakest;
  /// Those that have been combined with the others, if any user needs them so.
  std::vector<std::vector<ItemId>> ByStart, ByEnd;
};

class Saturation {
public:
  Saturation(const Goal &Wanted, Summaries &Sums, SaturationWatcher &Watcher)
      : P(Wanted.P), Wanted(Wanted), Sums(Sums), Watcher(Watcher),
        Tables(Wanted.Demand.size()) {}

  bool run() {
    for (PatternId Id = 0; Id < Tables.size(); ++Id)
      for (PatternId Part : P[Id].Parts)
        if (!Wanted.Demand[Id].empty() &&
            !llvm::is_contained(Tables[Part].Users, Id))
          Tables[Part].Users.push_back(Id);
    addLetters();
    for (size_t Length = 0; Length < Waiting.size(); ++Length)
      for (size_t Next = 0; Next < Waiting[Length].size(); ++Next) {
        if (!Watcher.keepGoing())
          return false;
        if (ItemId Id = Waiting[Length][Next]; !Items[Id].IsDropped)
          combine(Id);
      }
    return AllRuledOut;
  }

private:
  Letter letterOf(const Item &Leaf) const {
    Letter One = P[Leaf.Of].Choices[Leaf.Left];
    Place From = Leaf.From, To = Leaf.To;
    if (markOf(To) != Unknown)
      One.Known = One.Known + yes(Fact::Marked) +
                  Link::of(Fact::FromHome, markOf(From) == Home) +
                  Link::of(Fact::ToHome, markOf(To) == Home);
    return One;
  }

  /// Marks last only while the walk is one of communication, which is where
  /// they matter. Each event then has far fewer cases.
  static llvm::SmallVector<Mark, 2> marksAfter(const Letter &One, Mark Before) {
    if (One.Stays)
      return {One.Anchors && Before == Unknown ? Home : Before};
    if (Before == Unknown || !One.Known.has(Fact::Onward))
      return {Unknown};
    if (One.Known.has(Fact::SameThread))
      return {Before};
    if (Before == Home && One.Known.lacks(Fact::SameThread))
      return {Away};
    return {Home, Away};
  }

  std::vector<Item> letterItems() const {
    std::vector<Item> All;
    for (PatternId Id = 0; Id < Tables.size(); ++Id) {
      if (Wanted.Demand[Id].empty())
        continue;
      for (auto [Index, Each] : llvm::enumerate(P[Id].Choices))
        for (Mark Before : {Unknown, Home, Away})
          for (Mark After : marksAfter(Each, Before))
            if (Place From = placeOf(Each.From, Before),
                To = placeOf(Each.To, After);
                (Wanted.IsAnchored || Before == Unknown) &&
                isWanted(Id, From, To))
              All.push_back({Id, From, To, {}, !Each.Stays, unsigned(Index)});
    }
    return All;
  }

  void addLetters() {
    std::vector<Item> All = letterItems();
    std::vector<Letter> Distinct;
    for (const Item &Each : All)
      Distinct.push_back(letterOf(Each));
    llvm::sort(Distinct);
    Distinct.erase(llvm::unique(Distinct), Distinct.end());
    std::vector<Summary> Runs = Sums.of(Distinct);
    for (Item &Each : All) {
      Each.Runs =
          Runs[llvm::lower_bound(Distinct, letterOf(Each)) - Distinct.begin()];
      add(Each);
    }
  }

  bool isWanted(PatternId Of, Place From, Place To) const {
    return Wanted.Demand[Of].has(siteOf(From), siteOf(To)) &&
           (!Tables[Of].Users.empty() || From == To);
  }

  unsigned keyOf(const Item &Of) const {
    return Of.From * (4 * Wanted.Demand[Wanted.Closes].size() + 1) + Of.To;
  }

  void add(const Item &New) {
    if (New.Of == Wanted.Closes && New.From == New.To &&
        !Sums.breaksAnAxiom(New.Runs) &&
        Rejected.insert({New.From, New.Runs}).second) {
      AllRuledOut = false;
      Watcher.onRejected(walkOf(New));
    }
    auto &Rivals = Tables[New.Of].Weakest[keyOf(New)];
    for (auto &Each : Rivals)
      if (Sums.isWithin(Each.first, New.Runs))
        return std::swap(Each, Rivals.front());
    llvm::erase_if(Rivals, [&](const auto &Each) {
      return Items[Each.second].IsDropped = Sums.isWithin(New.Runs, Each.first);
    });
    Rivals.emplace_back(New.Runs, Items.size());
    Waiting.resize(std::max<size_t>(Waiting.size(), New.Length + 1));
    Waiting[New.Length].push_back(Items.size());
    Items.push_back(New);
  }

  void combine(ItemId Id) {
    const Item &Own = Items[Id];
    Table &Mine = Tables[Own.Of];
    at(Mine.ByStart, Own.From).push_back(Id);
    at(Mine.ByEnd, Own.To).push_back(Id);
    for (PatternId User : Mine.Users) {
      const auto &[What, Parts, Choices, IsDeclared] = P[User];
      if (What == Pattern::Either) {
        if (isWanted(User, Own.From, Own.To))
          add({User, Own.From, Own.To, Own.Runs, Own.Length, Id});
        continue;
      }
      bool IsThen = What == Pattern::Then;
      if (Parts[0] == Own.Of)
        for (ItemId Other :
             live(Tables[Parts[1]].ByStart, IsThen ? Own.To : Own.From))
          join(User, Id, Other);
      if (Parts[1] == Own.Of)
        for (ItemId Other :
             live(IsThen ? Tables[Parts[0]].ByEnd : Tables[Parts[0]].ByStart,
                  Own.From))
          join(User, Other, Id);
    }
  }

  static std::vector<ItemId> &at(std::vector<std::vector<ItemId>> &Index,
                                 Place Where) {
    Index.resize(std::max<size_t>(Index.size(), Where + 1));
    return Index[Where];
  }

  const std::vector<ItemId> &live(std::vector<std::vector<ItemId>> &Index,
                                  Place Where) {
    std::vector<ItemId> &All = at(Index, Where);
    std::erase_if(All, [&](ItemId Each) { return Items[Each].IsDropped; });
    return All;
  }

  void join(PatternId Of, ItemId LeftId, ItemId RightId) {
    const Item &Left = Items[LeftId], &Right = Items[RightId];
    if (!isWanted(Of, Left.From, Right.To))
      return;
    if (P[Of].What == Pattern::Then)
      add({Of, Left.From, Right.To, Sums.then(Left.Runs, Right.Runs),
           std::min(Left.Length + Right.Length, MaxLength), LeftId, RightId});
    else if (Left.To == Right.To ||
             std::min(Left.To, Right.To) ==
                 placeOf(siteOf(std::max(Left.To, Right.To)), Unknown))
      add({Of, Left.From, std::max(Left.To, Right.To),
           Sums.both(Left.Runs, Right.Runs),
           std::max(Left.Length, Right.Length), LeftId, RightId});
  }

  Walk walkOf(const Item &Root) const;

  const Patterns &P;
  const Goal &Wanted;
  Summaries &Sums;
  SaturationWatcher &Watcher;
  std::vector<Table> Tables;
  std::deque<Item> Items;
  /// By length. What is made of an item is no shorter than it.
  std::vector<std::vector<ItemId>> Waiting;
  std::set<std::pair<Place, Summary>> Rejected;
  bool AllRuledOut = true;
};
} // namespace

Walk Saturation::walkOf(const Item &Root) const {
  Walk Found{{siteOf(Root.From)}, {}};
  // Items share their parts, so a walk can be exponentially longer than they.
  unsigned PartsLeft = 100'000;
  // Returns the point where the item ends.
  auto Follow = [&](auto &Self, const Item &Own, unsigned From) -> unsigned {
    if (--PartsLeft == 0)
      throw TooLarge();
    const Pattern &Is = P[Own.Of];
    if (Is.What == Pattern::Either)
      return Self(Self, Items[Own.Left], From);
    if (Is.What == Pattern::Then)
      return Self(Self, Items[Own.Right], Self(Self, Items[Own.Left], From));
    if (Is.What == Pattern::Letters && Is.Choices[Own.Left].Stays)
      return From;
    std::vector<std::pair<unsigned, Link>> Last;
    if (Is.What == Pattern::Letters)
      Last = {{From, letterOf(Own).Known}};
    else
      Last = {{Self(Self, Items[Own.Left], From), yes(Fact::Same)},
              {Self(Self, Items[Own.Right], From), yes(Fact::Same)}};
    for (auto [Before, Known] : Last)
      Found.Edges.push_back({Before, unsigned(Found.Points.size()), Known});
    Found.Points.push_back(siteOf(Own.To));
    return Found.Points.size() - 1;
  };
  Follow(Follow, Root, 0);
  return Found;
}

bool tmlower::proof::rulesOut(const Goal &Wanted, Automaton &Target,
                              llvm::ArrayRef<Automaton::State> States,
                              SaturationWatcher &Watcher) {
  Summaries Sums(Target, States);
  return Saturation(Wanted, Sums, Watcher).run();
}
