// Teaches Clang transaction_safe and the other attributes.
#pragma once

namespace tmlower {

void registerAttributes();

} // namespace tmlower
