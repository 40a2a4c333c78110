// With libstdc++ on RISC-V, shared_ptr holds a mutex and is refused.
// RUN: %{cxx} --target=riscv64-linux-gnu -fsyntax-only -Xclang -verify -Xclang -verify-ignore-unexpected=note %s
#include <memory>

void block(std::shared_ptr<int> &To, const std::shared_ptr<int> &From) {
  atomic { To = From; } // expected-error 1+ {{a 'synchronized' block may run it}}
}
