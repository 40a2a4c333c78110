// The system's own containers change, and roll back, inside blocks.
#include "Suite.h"

#include <algorithm>
#include <deque>
#include <list>
#include <map>
#include <memory>
#include <set>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <vector>

namespace {
struct Everything {
  std::vector<int> Vector;
  std::deque<int> Deque;
  std::list<int> List, OtherList;
  std::map<int, std::string> Map;
  std::unordered_map<std::string, int> Table;
  std::string Text;
  std::unique_ptr<int> Owned{new int()};

  void change(int Key) {
    Vector.insert(Vector.begin(), Key);
    std::sort(Vector.begin(), Vector.end());
    Deque.push_front(Key);
    List.push_back(Key);
    List.reverse();
    List.swap(OtherList);
    if (Key % 3 == 0 && !OtherList.empty())
      List.splice(List.begin(), OtherList, OtherList.begin());
    List.remove(Key / 2);
    Text =
        Text.substr(Text.size() / 4) + char('a' + Key % 26) + "-and-some-more";
    Text.replace(1, 2, "xyz");
    Map[Key] += Text;
    Map.erase(Key / 2);
    ++Table[Text.substr(0, 4) + std::to_string(Key)];
    Owned.reset(new int(*Owned + Key));
  }

  bool operator==(const Everything &Other) const {
    return Vector == Other.Vector && Deque == Other.Deque &&
           List == Other.List && OtherList == Other.OtherList &&
           Map == Other.Map && Table == Other.Table && Text == Other.Text &&
           *Owned == *Other.Owned;
  }
};
} // namespace

TEST(ContainersRollBack) {
  Everything Shared, Expected;
  for (int Step = 0; Step < 40; ++Step) {
    int Key = Step * 7 % 31;
    UNDONE(Shared.change(Key + 1); Shared.change(Key + 2); Shared.Map.clear());
    CHECK(Shared == Expected);
    atomic { Shared.change(Key); }
    Expected.change(Key);
    CHECK(Shared == Expected);
  }
}

TEST(LibraryExceptionsRollBack) {
  std::vector<int> Vector{1};
  try {
    atomic_cancel {
      Vector.push_back(2);
      Vector.at(5) = 0;
    }
  } catch (const std::out_of_range &Caught) {
    Vector[0] = Caught.what()[0];
  }
  CHECK(Vector == std::vector<int>{'v'});
}

/// Our rebalancing must leave a tree that the library's own can go on with.
TEST(TreesStayBalanced) {
  std::set<int> Tree, Expected;
  unsigned Random = 1;
  for (long Step = 0; Step < std::min(Rounds * 4, 4000L); ++Step) {
    Random = Random * 1103515245 + 12345;
    int Key = (Random >> 16) % (Step % 1000 < 100 ? 3 : 150), Last = 0;
    auto Toggle = [&](std::set<int> &In) {
      if (!In.erase(Key))
        In.insert(Key);
      Last +=
          In.empty() ? 0 : *In.rbegin() + std::distance(In.begin(), In.end());
    };
    Toggle(Expected);
    Last = -Last;
    atomic {
      Toggle(Tree);
      if (Key < 0)
        __transaction_cancel;
    }
    CHECK(Last == 0 && Tree == Expected);
#ifdef __GLIBCXX__
    const std::_Rb_tree_node_base *Root = Tree.end()._M_node->_M_parent;
    for (auto At = Tree.begin(); At != Tree.end(); ++At) {
      const auto *Node = At._M_node;
      CHECK(Node->_M_color == std::_S_black ||
            (Node != Root && Node->_M_parent->_M_color == std::_S_black));
      CHECK((Node->_M_left && Node->_M_right) ||
            std::_Rb_tree_black_count(Node, Root) ==
                std::_Rb_tree_black_count(Tree.begin()._M_node, Root));
    }
#endif
  }
}

static std::map<int, int> Counts;

TEST(ThreadsShareAMap) {
  onThreads(4, [](int Id) {
    for (long Round = 0; Round < Rounds; ++Round)
      atomic {
        int Key = (Round * 5 + Id) % 50;
        if (++Counts[Key] == 3) {
          Counts.erase(Key);
          Counts[-1 - Id] += 3;
        }
      }
  });
  long Sum = 0;
  for (const auto &Entry : Counts)
    Sum += Entry.second;
  CHECK(Sum == 4 * Rounds);
}
