// Names the parts of herd's world that a test needs and tmcheck lacks.
#pragma once

#include "litmus/Cursor.h"

namespace tmlower::litmus {

/// Throws InputError if a "Variant=" line of the header changes what the test
/// means.
void refuseUnmodelledVariants(Cursor Header);

/// For a test that did not parse: throws InputError if a word in it tells why.
void refuseUnmodelledWords(Cursor In);

} // namespace tmlower::litmus
