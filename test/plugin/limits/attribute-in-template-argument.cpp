// An attribute is lost in a template argument.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
using Safe = void() transaction_safe;
template <typename T>
struct Holder {
  using Type = T;
};

Safe direct;
Holder<Safe>::Type throughTemplate;

void block() {
  atomic {
    direct();
    throughTemplate(); // expected-error {{has no visible body}}
  }
}
