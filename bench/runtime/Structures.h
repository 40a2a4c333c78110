// Sequential sets of keys, for the workloads to use inside transactions.
#pragma once

struct SortedList {
  struct Node {
    long Key;
    Node *Next;
  } *Head = nullptr;

  Node **find(long Key) {
    Node **At = &Head;
    while (*At && (*At)->Key < Key)
      At = &(*At)->Next;
    return At;
  }
  bool contains(long Key) {
    Node *Found = *find(Key);
    return Found && Found->Key == Key;
  }
  bool insert(long Key) {
    Node **At = find(Key);
    if (*At && (*At)->Key == Key)
      return false;
    *At = new Node{Key, *At};
    return true;
  }
  bool erase(long Key) {
    Node **At = find(Key), *Old = *At;
    if (!Old || Old->Key != Key)
      return false;
    *At = Old->Next;
    delete Old;
    return true;
  }
};

struct HashSet {
  static constexpr long NumBuckets = 4096;
  SortedList Buckets[NumBuckets];

  bool contains(long Key) { return Buckets[Key % NumBuckets].contains(Key); }
  bool insert(long Key) { return Buckets[Key % NumBuckets].insert(Key); }
  bool erase(long Key) { return Buckets[Key % NumBuckets].erase(Key); }
};

/// Rebalances on the way back up, and writes only what changes.
class RedBlackTree {
public:
  bool contains(long Key) const {
    const Node *At = Root;
    while (At && At->Key != Key)
      At = At->Child[At->Key < Key];
    return At;
  }
  bool insert(long Key) {
    if (contains(Key))
      return false;
    add(Root, Key);
    if (Root->Red)
      Root->Red = false;
    return true;
  }
  bool erase(long Key) {
    if (!contains(Key))
      return false;
    remove(Root, Key);
    return true;
  }

private:
  struct Node {
    long Key;
    bool Red;
    Node *Child[2];
  } *Root = nullptr;

  static bool isRed(const Node *N) { return N && N->Red; }
  /// Raises the child on \p Side.
  static void rotate(Node *&Top, int Side) {
    Node *Rising = Top->Child[Side];
    Top->Child[Side] = Rising->Child[!Side];
    Rising->Child[!Side] = Top;
    Top = Rising;
  }

  static void add(Node *&At, long Key) {
    if (!At) {
      At = new Node{Key, true, {}};
      return;
    }
    int Side = At->Key < Key;
    Node *&Below = At->Child[Side];
    add(Below, Key);
    if (!Below->Red || (!isRed(Below->Child[0]) && !isRed(Below->Child[1])))
      return;
    At->Red = true;
    if (isRed(At->Child[!Side])) {
      At->Child[0]->Red = At->Child[1]->Red = false;
      return;
    }
    if (isRed(Below->Child[!Side]))
      rotate(Below, !Side);
    rotate(At, Side);
    At->Red = false;
  }

  /// These two return whether the subtree has lost a black level.
  static bool remove(Node *&At, long Key) {
    Node *Old = At;
    if (Old->Key == Key && (!Old->Child[0] || !Old->Child[1])) {
      At = Old->Child[!Old->Child[0]];
      bool Shrank = !Old->Red && !At;
      if (At)
        At->Red = false;
      delete Old;
      return Shrank;
    }
    int Side = Old->Key <= Key;
    if (Old->Key == Key) {
      Node *Next = Old->Child[1];
      while (Next->Child[0])
        Next = Next->Child[0];
      Key = Old->Key = Next->Key;
    }
    return remove(Old->Child[Side], Key) && refill(At, Side);
  }

  static bool refill(Node *&At, int Side) {
    Node *&Sibling = At->Child[!Side];
    bool WasRed = At->Red;
    if (Sibling->Red) {
      Sibling->Red = false;
      At->Red = true;
      rotate(At, !Side);
      return refill(At->Child[Side], Side);
    }
    if (!isRed(Sibling->Child[0]) && !isRed(Sibling->Child[1])) {
      Sibling->Red = true;
      At->Red = false;
      return !WasRed;
    }
    if (!isRed(Sibling->Child[!Side]))
      rotate(Sibling, Side);
    rotate(At, !Side);
    At->Red = WasRed;
    At->Child[0]->Red = At->Child[1]->Red = false;
    return false;
  }
};
