// The cat models of two theories agree with their papers' operational rules.
#include "cat/Evaluator.h"
#include "litmus/Enumerator.h"
#include "operational/Tms2Machine.h"

#include <algorithm>
#include <gtest/gtest.h>
#include <random>

using namespace tmlower;

TEST(Tms2Ra, AxiomsAgreeWithTheMachine) {
  std::mt19937 Random(2022);
  cat::Model Axioms = cat::loadModel("tms2-ra");
  auto Any = [&](std::vector<std::string> Choices) {
    return Choices[Random() % Choices.size()];
  };
  for (unsigned Round = 0; Round < 200; ++Round) {
    std::string Text = "C random\n{ }\n", Shown = "locations [a; b; d; ";
    unsigned Stored = 0, NumThreads = 2 + Random() % 2;
    for (unsigned Id = 0; Id < NumThreads; ++Id) {
      unsigned Registers = 0;
      auto Load = [&] {
        std::string Name = "r" + std::to_string(Registers++);
        Shown += std::to_string(Id) + ":" + Name + "; ";
        return "int " + Name + " = ";
      };
      auto InBlock = [&] {
        return Random() % 2
                   ? Load() + Any({"*a; ", "*b; "})
                   : Any({"*a = ", "*b = "}) + std::to_string(++Stored) + "; ";
      };
      auto AsClient = [&] {
        std::string Order = Any({"relaxed); ", "acq_rel); "}),
                    Value = std::to_string(++Stored) + ", memory_order_";
        unsigned Kind = Random() % 5;
        return Kind < 2
                   ? Load() + "atomic_load_explicit(d, memory_order_" + Order
               : Kind < 4
                   ? "atomic_store_explicit(d, " + Value + Order
                   : Load() + "atomic_exchange_explicit(d, " + Value + Order;
      };
      Text += "P" + std::to_string(Id) + "(int *a, int *b, atomic_int *d) { ";
      for (unsigned Part = 0; Part < 5 - NumThreads; ++Part) {
        if (Random() % 2) {
          Text += AsClient();
          continue;
        }
        Text += "atomic<" +
                Any({"relaxed", "acquire", "release", "acq_rel", "acq_rel"}) +
                "> { " + InBlock();
        Text += (Random() % 2 ? InBlock() : "") + "} ";
      }
      Text += "}\n";
    }
    litmus::Test Run =
        litmus::parseTest({"random.litmus", Text + Shown + "]\n"});
    ASSERT_EQ(litmus::enumerate(Run, Axioms).States,
              operational::exploreTms2(Run).FinalStates)
        << Text;
  }
}

namespace {
/// The enumeration of Maessen and Arvind 2007, section 4, on straight-line
/// code.
class LoadResolution {
public:
  explicit LoadResolution(const Execution &Program) : X(Program) {
    Before = std::ranges::find(M.Nodes, "before", &cat::Node::Name) -
             M.Nodes.begin();
    for (unsigned I = 0; I < X.size(); ++I)
      if (X.Events[I].is(Tag::Read))
        Loads.push_back(I);
    Sources.assign(X.size(), -1);
  }

  void resolve() {
    if (!Seen.insert(Sources).second)
      return;
    bool Consistent = Axioms.judge(X).Consistent;
    Relation Order = Axioms.value(Before);
    std::vector<unsigned> Open;
    std::ranges::copy_if(Loads, std::back_inserter(Open),
                         [&](unsigned L) { return Sources[L] < 0; });
    // Section 5: a behaviour that turns out to break the rules is discarded.
    if (!Consistent)
      return;
    if (Open.empty())
      Operational.insert(Sources);
    auto IsBegun = [&](unsigned L) {
      return std::ranges::any_of(Loads, [&](unsigned Other) {
        return Sources[Other] >= 0 && together(L, Other);
      });
    };
    auto Waits = [&](unsigned Event) {
      return std::ranges::any_of(
          Open, [&](unsigned L) { return Order.has(L, Event); });
    };
    bool Exclusive = std::ranges::any_of(Open, IsBegun);
    for (unsigned L : Open)
      if (!Waits(L) && (!Exclusive || IsBegun(L)))
        forEachSource(L, [&](unsigned S) {
          if (!Waits(S) && isCandidate(S, L, Order))
            resolve();
        });
  }

  void tryAll(size_t Next = 0) {
    if (Next < Loads.size())
      return forEachSource(Loads[Next], [&](unsigned) { tryAll(Next + 1); });
    if (Axioms.judge(X).Consistent)
      Axiomatic.insert(Sources);
  }

  std::set<std::vector<int>> Operational, Axiomatic;

private:
  bool together(unsigned A, unsigned B) const {
    return X.Events[A].Transaction != Event::None &&
           X.Events[A].Transaction == X.Events[B].Transaction;
  }
  bool storesFor(unsigned S, unsigned L) const {
    return X.Events[S].is(Tag::Write) &&
           X.Events[S].Location == X.Events[L].Location;
  }

  void forEachSource(unsigned L, const std::function<void(unsigned)> &Visit) {
    for (unsigned S = 0; S < X.size(); ++S)
      if (storesFor(S, L)) {
        X.Rf.add(Sources[L] = int(S), L);
        Visit(S);
        X.Rf.remove(S, L);
      }
    Sources[L] = -1;
  }

  bool isCandidate(unsigned S, unsigned L, const Relation &Order) const {
    for (unsigned Other = 0; Other < X.size(); ++Other) {
      if (storesFor(Other, L) && Order.has(S, Other) &&
          (Order.has(Other, L) || (together(S, Other) && !together(S, L))))
        return false;
      if (int Theirs = Sources[Other];
          Theirs >= 0 && Theirs != int(S) && storesFor(S, Other) &&
          together(L, Other) && !together(L, S) && !together(L, Theirs))
        return false;
    }
    return true;
  }

  cat::Model M = cat::loadModel("store-atomicity");
  cat::Evaluator Axioms{M};
  cat::NodeId Before;
  Execution X;
  std::vector<unsigned> Loads;
  std::vector<int> Sources;
  std::set<std::vector<int>> Seen;
};
} // namespace

TEST(StoreAtomicity, EnumerationAgreesWithTheAxioms) {
  std::mt19937 Random(2007);
  for (unsigned Round = 0; Round < 300; ++Round) {
    Execution X;
    X.Events = {{{Tag::Write, Tag::Initial}, Event::None, 0},
                {{Tag::Write, Tag::Initial}, Event::None, 1}};
    for (int I = 0, Thread = 0, Block = Event::None; I < 7; ++I) {
      bool Starts = I > 0 && Random() % 3 == 0;
      Thread += Starts;
      if (Starts || Random() % 2)
        Block = Random() % 2 ? I : Event::None;
      unsigned Kind = Random() % 7;
      X.Events.push_back({{Kind == 0  ? Tag::Fence
                           : Kind % 2 ? Tag::Read
                                      : Tag::Write},
                          Thread,
                          Kind == 0 ? Event::None : int(Random() % 2),
                          0,
                          Block});
    }
    X.resetRelations();
    LoadResolution Both(X);
    Both.resolve();
    Both.tryAll();
    ASSERT_FALSE(Both.Axiomatic.empty());
    ASSERT_EQ(Both.Operational, Both.Axiomatic) << "round " << Round;
  }
}
