// The parts of std::list, map and set that live in libstdc++.so, written
// against its node layouts, for the compiler to instrument like a user's code.
#include "runtime/library/Library.h"

namespace tmlower::runtime {

struct Link {
  Link *Next, *Previous;
};

static void join(Link *First, Link *Second) {
  First->Next = Second;
  Second->Previous = First;
}

#define LIST "_ZNSt8__detail15_List_node_base"
void hook(Link *, Link *) TMLOWER_SOURCE(LIST "7_M_hookEPS0_");
void unhook(Link *) TMLOWER_SOURCE(LIST "9_M_unhookEv");
void transfer(Link *, Link *, Link *)
    TMLOWER_SOURCE(LIST "11_M_transferEPS0_S1_");
void reverse(Link *) TMLOWER_SOURCE(LIST "10_M_reverseEv");
void swap(Link *, Link *) TMLOWER_SOURCE(LIST "4swapERS0_S1_");

void hook(Link *New, Link *Before) {
  join(Before->Previous, New);
  join(New, Before);
}

void unhook(Link *Old) { join(Old->Previous, Old->Next); }

void transfer(Link *Before, Link *First, Link *End) {
  if (Before == End)
    return;
  Link *Last = End->Previous;
  join(First->Previous, End);
  join(Before->Previous, First);
  join(Last, Before);
}

void reverse(Link *Head) {
  Link *At = Head;
  do {
    *At = {At->Previous, At->Next};
    At = At->Previous;
  } while (At != Head);
}

void swap(Link *A, Link *B) {
  auto Adopt = [](Link *Head, Link Ends, Link *OldHead) {
    bool Empty = Ends.Next == OldHead;
    join(Head, Empty ? Head : Ends.Next);
    join(Empty ? Head : Ends.Previous, Head);
  };
  Link EndsOfA = *A, EndsOfB = *B;
  Adopt(A, EndsOfB, B);
  Adopt(B, EndsOfA, A);
}

/// A red-black tree (Guibas and Sedgewick 1978). The header is red; its parent
/// is the root, and its children are the least and greatest nodes.
struct Node {
  enum { Red, Black } Colour;
  Node *Parent, *Child[2];
};
enum Side { Left, Right };

static bool isRed(const Node *N) { return N && N->Colour == Node::Red; }
static int sideOf(const Node *N) { return N->Parent->Child[Left] != N; }

static Node *extreme(Node *N, int Side) {
  while (N->Child[Side])
    N = N->Child[Side];
  return N;
}

static Node *neighbour(Node *N, int Side) {
  if (N->Child[Side])
    return extreme(N->Child[Side], !Side);
  // The root and the header are each other's parent; only the root is black.
  for (;; N = N->Parent)
    if (N->Parent->Child[Side] != N || (!isRed(N) && N->Parent->Parent == N))
      return N->Parent;
}

/// Puts \p New, which may be null, in the place of \p Old under its parent.
static void replace(Node *Header, Node *Old, Node *New) {
  (Old == Header->Parent ? Header->Parent : Old->Parent->Child[sideOf(Old)]) =
      New;
  if (New)
    New->Parent = Old->Parent;
}

static void attach(Node *Parent, int Side, Node *Child) {
  Parent->Child[Side] = Child;
  if (Child)
    Child->Parent = Parent;
}

/// Moves \p Top down to \p Side of the child that takes its place.
static void rotate(Node *Header, Node *Top, int Side) {
  Node *Rising = Top->Child[!Side];
  attach(Top, !Side, Rising->Child[Side]);
  replace(Header, Top, Rising);
  attach(Rising, Side, Top);
}

/// The paths down \p Side of \p Parent have one black node too few.
static void restoreBlackHeight(Node *Header, Node *Parent, int Side) {
  while (Parent != Header && !isRed(Parent->Child[Side])) {
    Node *Sibling = Parent->Child[!Side];
    if (isRed(Sibling)) {
      Sibling->Colour = Node::Black;
      Parent->Colour = Node::Red;
      rotate(Header, Parent, Side);
    } else if (isRed(Sibling->Child[!Side])) {
      Sibling->Colour = Parent->Colour;
      Parent->Colour = Sibling->Child[!Side]->Colour = Node::Black;
      return rotate(Header, Parent, Side);
    } else if (isRed(Sibling->Child[Side])) {
      Sibling->Child[Side]->Colour = Node::Black;
      Sibling->Colour = Node::Red;
      rotate(Header, Sibling, !Side);
    } else {
      Sibling->Colour = Node::Red;
      Side = sideOf(Parent);
      Parent = Parent->Parent;
    }
  }
  if (Node *Short = Parent == Header ? Header->Parent : Parent->Child[Side];
      isRed(Short))
    Short->Colour = Node::Black;
}

#define NODE "St18_Rb_tree_node_base"
Node *next(Node *) TMLOWER_SOURCE("_ZSt18_Rb_tree_incrementP" NODE);
Node *nextConstant(Node *) TMLOWER_SOURCE("_ZSt18_Rb_tree_incrementPK" NODE);
Node *previous(Node *) TMLOWER_SOURCE("_ZSt18_Rb_tree_decrementP" NODE);
Node *previousConstant(Node *)
    TMLOWER_SOURCE("_ZSt18_Rb_tree_decrementPK" NODE);
void insert(bool, Node *, Node *, Node *)
    TMLOWER_SOURCE("_ZSt29_Rb_tree_insert_and_rebalancebP" NODE "S0_RS_");
Node *erase(Node *, Node *)
    TMLOWER_SOURCE("_ZSt28_Rb_tree_rebalance_for_eraseP" NODE "RS_");

Node *next(Node *N) { return neighbour(N, Right); }
Node *nextConstant(Node *N) { return next(N); }
Node *previous(Node *N) {
  return isRed(N) && N->Parent->Parent == N ? N->Child[Right]
                                            : neighbour(N, Left);
}
Node *previousConstant(Node *N) { return previous(N); }

void insert(bool OnLeft, Node *N, Node *Parent, Node *Header) {
  *N = {Node::Red, Parent, {}};
  if (Parent == Header) {
    Header->Parent = Header->Child[Left] = Header->Child[Right] = N;
  } else {
    Parent->Child[!OnLeft] = N;
    if (Header->Child[!OnLeft] == Parent)
      Header->Child[!OnLeft] = N;
  }
  while (N != Header->Parent && isRed(N->Parent)) {
    Node *Grandparent = N->Parent->Parent;
    int Side = sideOf(N->Parent);
    Grandparent->Colour = Node::Red;
    if (Node *Uncle = Grandparent->Child[!Side]; isRed(Uncle)) {
      N->Parent->Colour = Uncle->Colour = Node::Black;
      N = Grandparent;
      continue;
    }
    if (sideOf(N) != Side)
      rotate(Header, N->Parent, Side);
    Grandparent->Child[Side]->Colour = Node::Black;
    rotate(Header, Grandparent, !Side);
    break;
  }
  if (isRed(Header->Parent))
    Header->Parent->Colour = Node::Black;
}

Node *erase(Node *Old, Node *Header) {
  for (int Side = Left; Side <= Right; ++Side)
    if (Header->Child[Side] == Old)
      Header->Child[Side] =
          Old->Child[!Side] ? extreme(Old->Child[!Side], Side) : Old->Parent;
  // A node with two children gives its place to its successor, which has fewer.
  Node *Unlinked = Old->Child[Left] && Old->Child[Right]
                       ? extreme(Old->Child[Right], Left)
                       : Old;
  Node *Parent = Unlinked->Parent;
  int Side = sideOf(Unlinked);
  bool WasBlack = !isRed(Unlinked);
  replace(Header, Unlinked,
          Unlinked->Child[Unlinked->Child[Left] ? Left : Right]);
  if (Unlinked != Old) {
    replace(Header, Old, Unlinked);
    attach(Unlinked, Left, Old->Child[Left]);
    attach(Unlinked, Right, Old->Child[Right]);
    Unlinked->Colour = Old->Colour;
    Parent = Parent == Old ? Unlinked : Parent;
  }
  if (WasBlack)
    restoreBlackHeight(Header, Parent, Side);
  return Old;
}

} // namespace tmlower::runtime
