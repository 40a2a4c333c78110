// The small functions whose machine code gives the rows of a mapping.
#pragma once

#include "mapping/Mapping.h"

namespace tmlower::lift {

/// Its code is in terms of the type T, the pointer p, the value v that it
/// stores, and the value e that it expects.
struct Probe {
  /// For a compare-exchange, the row of its success.
  RowId Id;
  std::string Expression;
  bool IsUsed = false, IsWeak = false, ExpectsZero = false;

  /// A plain access of 128 bits need not be one access.
  unsigned bits(unsigned OfAtomics) const {
    return rowInfo(Id).Order ? OfAtomics : std::min(OfAtomics, 64U);
  }
};

const std::vector<Probe> &allProbes();
std::string typeOfBits(unsigned Bits);
std::string probeName(const Probe &Of);
/// Each is a function of p and a number. From that number they take v, and its
/// complement or zero as e.
std::string probeFunctions(unsigned Bits);
/// The v of that number, in all 128 bits.
Int valueGiven(uint64_t Number);

} // namespace tmlower::lift
