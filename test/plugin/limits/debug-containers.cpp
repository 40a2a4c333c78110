// The containers of _GLIBCXX_DEBUG are refused in an atomic block.
// RUN: %{cxx} -D_GLIBCXX_DEBUG -fsyntax-only -Xclang -verify -Xclang -verify-ignore-unexpected=note %s
#include <vector>

void blocks(std::vector<int> &Numbers) {
  atomic { Numbers.push_back(1); } // expected-error 1+ {{a 'synchronized' block may run it}}
  synchronized { Numbers.push_back(1); }
}
