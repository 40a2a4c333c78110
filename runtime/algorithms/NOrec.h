// NOrec (Dalessandro, Spear and Scott 2010): writes wait for the commit, and
// reads are checked again by value whenever the clock moves. One that must
// write a range in place goes on as a writer of TML.
#pragma once

#include "runtime/algorithms/WriteSet.h"

namespace tmlower::runtime {

struct NOrecState {
  WriteSet Writes;
};

struct NOrec {
  static void begin(Thread &T);
  static bool read(Thread &T, Word Address, Word Size, Word &Value);
  static bool write(Thread &T, Word Address, Word Size, Word Value);
  static bool willRead(Thread &T, Range Memory);
  static bool didRead(Thread &T, Range Memory);
  static bool willWrite(Thread &T, Range Memory);
  static bool commit(Thread &T);
  static void abandon(Thread &T);
};

} // namespace tmlower::runtime
