// Commits a block that is left by longjmp, pthread_exit or a cancellation, in
// code that has no cleanups of its own.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

struct Watch;

/// Only with musl, whose longjmp runs no cleanup handlers.
struct Watches {
  Watch *Innermost, *Spare;
};

} // namespace tmlower::runtime
