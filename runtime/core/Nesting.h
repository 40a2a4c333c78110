// Blocks inside blocks.
#pragma once

#include "runtime/core/Frame.h"

namespace tmlower::runtime {

abi::Step enterNested(Thread &T, Frame &F, bool FromPlainCode);
abi::Step leaveNested(Thread &T, Frame &F);
/// Stops logging, once no running block can be undone any more.
void giveUpUndoing(Thread &T);

} // namespace tmlower::runtime
