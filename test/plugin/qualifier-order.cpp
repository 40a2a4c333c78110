// The qualifier counts on either side of an exception specification.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
// expected-no-diagnostics
void before() transaction_safe noexcept(true);
void after() noexcept(sizeof(int) > 1) transaction_safe;
void dynamic() throw() transaction_safe;
void attributed() __attribute__((cold)) transaction_safe;

void block() {
  atomic { before(), after(), dynamic(), attributed(); }
}
