// The instructions that a mapping's rows are made of.
#pragma once

#include "support/Tag.h"

#include <memory>
#include <string>
#include <vector>

namespace tmlower {

struct Instruction {
  enum Kind {
    Load,
    Store,
    LoadExclusive,
    StoreExclusive,
    /// A read-modify-write in one instruction.
    Swap,
    Fence,
    /// "ctrl", which belongs to every target.
    Branch,
    Begin,
    Commit
  };

  std::string Name;
  Kind What;
  /// What its read or fence event carries, and what its write event does.
  TagSet Tags = {};
  TagSet WriteTags = {};
  /// Rough, and only for choosing among repairs.
  unsigned Cost = 1;
  /// The others of its kind that it does all the work of.
  std::vector<const Instruction *> Covers = {};
  /// For a compare-and-swap: the load, of the same name, that it is if it
  /// fails.
  std::shared_ptr<const Instruction> Failing = {};

  bool reads() const {
    return What == Load || What == LoadExclusive || What == Swap;
  }
  bool writes() const {
    return What == Store || What == StoreExclusive || What == Swap;
  }
  bool covers(const Instruction *Other) const;
  /// No model can tell the two apart.
  bool actsAs(const Instruction &Other) const {
    return What == Other.What && Tags == Other.Tags &&
           WriteTags == Other.WriteTags;
  }
};

const Instruction *branchInstruction();

} // namespace tmlower
