// The instructions that a mapping's rows are made of.
#pragma once

#include "support/Tag.h"

#include <string_view>
#include <vector>

namespace tmlower {

struct Architecture;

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

  std::string_view Name;
  Kind What;
  /// What its read or fence event carries, and what its write event does.
  TagSet Tags = {};
  TagSet WriteTags = {};

  bool reads() const {
    return What == Load || What == LoadExclusive || What == Swap;
  }
  bool writes() const {
    return What == Store || What == StoreExclusive || What == Swap;
  }
  /// Null for "ctrl".
  const Architecture *target() const;
};

std::vector<const Instruction *> allInstructions();
/// Null if there is none of that name.
const Instruction *findInstruction(std::string_view Name);

} // namespace tmlower
