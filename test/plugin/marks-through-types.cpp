// A function declared through a marked type has the mark, also when the type
// comes from a precompiled header.
// RUN: %{cxx} -include %s -fsyntax-only -Xclang -verify %s
// RUN: %{cxx} -x c++-header %s -o %t.pch
// RUN: %{cxx} -include-pch %t.pch -fsyntax-only -Xclang -verify %s
#ifndef TYPES
#define TYPES
typedef void Attributed() __attribute__((transaction_safe));
typedef void Refused() __attribute__((transaction_unsafe));
using Qualified = void() transaction_safe;
using Again = Qualified;
template <typename T>
using Generic = void(T) transaction_safe;
template <typename T>
struct Traits {
  typedef void Type(T) transaction_safe;
};
void model() transaction_safe;
Attributed *returnsSafe();

#else
Attributed first;
Again second;
Generic<int> third;
Traits<int>::Type fourth;
decltype(model) fifth;
__typeof__(*returnsSafe()) sixth;
Refused refused;
namespace open {
typedef void Local() transaction_safe;
struct Class {
  virtual Local member;
};
} // namespace open

void block(open::Class &Object) {
  atomic {
    first(), second(), third(0), fourth(0), fifth(), sixth(), Object.member();
    refused();     // expected-error {{'transaction_unsafe'}}
    returnsSafe(); // expected-error {{'returnsSafe'}}
  }
}
#endif
