// Reads what a test says of its initial and final states.
#pragma once

#include "litmus/Cursor.h"

namespace tmlower::litmus {

// The threads have been read before these two.
void parseInitialState(Test &Result, Cursor In);
void parseConditions(Test &Result, Cursor In);

// What both are made of.
/// Nothing, and no text is taken, if no type stands here.
std::optional<IntType> parseType(Cursor &In);
/// A register or a location, without the index that may follow.
Place parsePlace(Test &Result, Cursor &In);
/// "[2]", after the name of \p Array.
unsigned parseIndex(const Location &Array, Cursor &In);
Value parseValue(Test &Result, Cursor &In);
/// "{1,2}"
std::vector<Value> parseValues(Test &Result, Cursor &In, const Place &Array);

} // namespace tmlower::litmus
