// The instructions that a mapping's rows are made of.
#pragma once

#include "support/Arch.h"
#include "support/Tag.h"

#include <optional>
#include <span>
#include <string_view>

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

  std::string_view Name;
  std::optional<Arch> Target;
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
};

std::span<const Instruction> allInstructions();
/// Null if there is none of that name.
const Instruction *findInstruction(std::string_view Name);

} // namespace tmlower
