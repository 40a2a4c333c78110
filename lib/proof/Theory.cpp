#include "proof/Theory.h"

#include <bit>

using namespace tmlower::proof;
using enum Fact;

static std::vector<Implication> standardImplications() {
  return {
      {yes(Po), yes(SameThread) + no(Same, PoBack)},
      {yes(SameThread) + no(Same, PoBack), yes(Po)},
      {yes(Same), yes(SameThread)},
      {yes(Block), yes(SameThread, MayShareBlock)},
      {yes(Same, InHardware), yes(Block)},
      {yes(Loc), yes(MayShareLocation)},
      {yes(Same, MayShareLocation), yes(Loc)},
      {yes(Rmw), yes(Po, SameRow)},
      {yes(Addr), yes(Po)},
      {yes(Data), yes(Po)},
      {yes(Ctrl), yes(Po)},
      {yes(Rf), yes(Onward)},
      {yes(Onward), yes(Loc) + no(Same)},
      {yes(Onward, HasWrite), no(OnwardBack)},
      {yes(Po, Loc), yes(Onward), Lemma::Coherence},
  };
}

static std::vector<Rule> standardRules() {
  return {
      // "com" is one step that is strictly later in coherence order.
      {"com", "onward & has-write"},
      {"Eco", "onward*; com; onward*"},
      {"Rf", "rf"},
      // A block has one read that subscribes to the lock.
      {"Rf", "rf; [Subscribes]; block+; [Subscribes]"},
      {"Co", "[W]; onward+; [W]"},
      {"Fr", "[R]; onward+; [W]"},

      {"step", "po"},
      {"step", "rmw^-1; po \\ row", Lemma::WholeUpdates},
      {"step", "marked & from-home; marked*; marked & to-home & has-write",
       Lemma::Coherence},
      // Nothing else of a thread stands between two points of one block.
      {"Leaves", "(step | block)*; po \\ block; (step | block)*"},
      {"Po", "step+ | Leaves"},
      {"Rmw", "rmw"},
      {"Addr", "addr"},
      {"Data", "data"},
      {"Ctrl", "ctrl; Po?"},

      {"Int", "int*"},
      {"NotInt", "int*; any \\ int; int*"},
      {"NotInt", "marked & from-home; marked*; marked \\ to-home"},
      // In "(fre | coe)+": the last write is in another thread than the one
      // before it, or else than the first event.
      {"Outward", "[M]; onward+ & NotInt; [W]; onward+; [W]"},
      {"NotPo", "Po^-1 | NotInt"},
      {"Loc", "[M]; loc*"},
      {"NotLoc", "loc*; any \\ loc; loc*"},
      {"Block", "block*"},
      // These need only be right for blocks in hardware.
      {"NotBlock", "int*; any \\ int; int*"},
      {"NotBlock", "(po | block)*; po \\ block; (po | block)*"},
      {"NotBlock", "block*; com \\ block; com*; block*", Lemma::Isolation},
      {"NotRmw", "any \\ rmw"},
      {"NotRmw", "Po; [W]; Po", Lemma::WholeUpdates},
      {"NotSame", "Po | Po^-1 | NotInt | Eco | Eco^-1"},
      // No write to the location of both ends stands between them in po.
      {"Unwritten", "rf", Lemma::Coherence},
      {"Unwritten", "rmw", Lemma::WholeUpdates},

      // No walk of this form ends where it starts.
      {"Impossible", "NotSame"},
      {"Impossible", "[M]; NotLoc"},
      {"Impossible", "Po; Eco", Lemma::Coherence},
      {"Impossible", "NotRmw; rmw^-1"},
      {"Impossible", "rmw; NotSame; rmw^-1"},
  };
}

Theory Theory::standard() { return {standardImplications(), standardRules()}; }

Theory Theory::given(const Lemmas &Established) const {
  Theory Usable = *this;
  auto IsOpen = [&](const auto &Each) {
    return Each.Needs && !Established.contains(*Each.Needs);
  };
  std::erase_if(Usable.Implications, IsOpen);
  std::erase_if(Usable.Rules, IsOpen);
  return Usable;
}

static Link applied(const Implication &Each, Link Known) {
  Link Open{Each.If.Yes & ~Known.Yes, Each.If.No & ~Known.No};
  int NumOpen = std::popcount(Open.Yes) + std::popcount(Open.No);
  if (NumOpen == 0)
    return Known + Each.Then;
  // The conclusion is false, and so is the one premise that was in doubt.
  if (NumOpen == 1 && (Known + Each.Then).isContradictory())
    return Known + Link{Open.No, Open.Yes};
  return Known;
}

std::optional<Link> Theory::consequences(Link Known) const {
  for (Link Before{~0u, ~0u}; Before != Known;) {
    Before = Known;
    for (const Implication &Each : Implications)
      Known = applied(Each, applied(Each, Known).flipped()).flipped();
    if (Known.isContradictory())
      return std::nullopt;
  }
  return Known;
}
