// TML (Dalessandro et al. 2010): any number of readers, or one writer, who
// makes the clock odd. The release-acquire form is Dalvandi and Dongol's
// (2022).
#pragma once

#include "runtime/system/Log.h"

namespace tmlower::runtime {

struct TmlState {
  bool HasValidated;
};

Word waitForEvenClock(Process &P, Order How);

template <bool ReleaseAcquire> struct Tml {
  static constexpr Order order(Order Weak) {
    return ReleaseAcquire ? Weak : SeqCst;
  }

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
