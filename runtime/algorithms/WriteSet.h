// The writes that NOrec holds back until it commits, byte for byte.
#pragma once

#include "runtime/system/Log.h"
#include "runtime/system/Piece.h"

namespace tmlower::runtime {

class WriteSet {
public:
  bool empty() const { return Entries.Size == 0; }

  void put(Word Address, Word Size, Word Value) {
    if (2 * Entries.Size >= Buckets)
      grow();
    Word &Bucket = find(Address);
    if (Bucket == 0) {
      Entries.append() = {
          Address & -sizeof(Word), Word(&Bucket - Index), 0, {}};
      Bucket = Entries.Size;
    }
    Entry &Held = Entries.Items[Bucket - 1];
    pack(Held.Bytes + Address % sizeof(Word), Size, Value);
    Held.Mask |= ((Word(1) << Size) - 1) << Address % sizeof(Word);
  }

  /// \p Value, with whatever bytes have been written over it.
  Word overlay(Word Address, Word Size, Word Value) {
    Word Bucket = empty() ? 0 : find(Address);
    if (Bucket == 0)
      return Value;
    const Entry &Held = Entries.Items[Bucket - 1];
    char Bytes[sizeof(Word)];
    pack(Bytes, Size, Value);
    for (Word I = 0, At = Address % sizeof(Word); I < Size; ++I, ++At)
      if (Held.Mask >> At & 1)
        Bytes[I] = Held.Bytes[At];
    return unpack(Bytes, Size);
  }

  template <typename Visitor> void writeBack(Visitor Before) const {
    for (const Entry &Each : Entries)
      for (Word At = 0, Size; At < sizeof(Word); At += Size ? Size : 1) {
        Word Run = __builtin_ctzl(~(Each.Mask >> At));
        if ((Size = Run ? pieceSize(At, Run) : 0)) {
          Before(Each.Address + At, Size);
          storePiece(Each.Address + At, Size, unpack(Each.Bytes + At, Size),
                     Release);
        }
      }
  }

  void clear() {
    if (Buckets > Entries.KeptItems)
      return release();
    for (const Entry &Each : Entries)
      Index[Each.Bucket] = 0;
    Entries.clear();
  }

  [[gnu::noinline]] void release() {
    unmapArray(Index, Buckets);
    Entries.release();
    *this = {};
  }

private:
  struct Entry {
    Word Address, Bucket, Mask;
    char Bytes[sizeof(Word)];
  };

  /// Holds an entry's number from one, or zero.
  Word &find(Word Address) {
    Address &= -sizeof(Word);
    for (Word At = hashOf(Address);; ++At) {
      Word &Bucket = Index[At & (Buckets - 1)];
      if (Bucket == 0 || Entries.Items[Bucket - 1].Address == Address)
        return Bucket;
    }
  }

  [[gnu::noinline]] void grow() {
    unmapArray(Index, Buckets);
    Buckets = Buckets ? 2 * Buckets : 256;
    Index = mapArray<Word>(Buckets);
    for (Entry &Each : Entries) {
      Word &Bucket = find(Each.Address);
      Bucket = &Each - Entries.Items + 1;
      Each.Bucket = &Bucket - Index;
    }
  }

  Log<Entry> Entries;
  Word *Index;
  Word Buckets;
};

} // namespace tmlower::runtime
