// Chooses among the software TMs, which all have the same functions.
#pragma once

#include "runtime/algorithms/NOrec.h"
#include "runtime/algorithms/Orec.h"
#include "runtime/algorithms/Tml.h"
#include "runtime/core/Methods.h"

namespace tmlower::runtime {

template <typename Use>
[[gnu::noinline]] auto withOtherAlgorithm(Method Runs, Use Act) {
  return Runs == Method::NOrec   ? Act(NOrec())
         : Runs == Method::TmlRa ? Act(Tml<true>())
                                 : Act(Tml<false>());
}

/// Calls \p Act with the speculative algorithm that \p Runs names. The one that
/// `auto` uses is inlined.
template <typename Use>
[[gnu::always_inline]] inline auto withAlgorithm(Method Runs, Use Act) {
  if (Runs != Method::Orec) [[unlikely]]
    return withOtherAlgorithm(Runs, Act);
  [[clang::always_inline]] return Act(Orec());
}

} // namespace tmlower::runtime
