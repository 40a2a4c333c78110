// A wrapper may be named after both functions are declared and compiled.
// RUN: %{cxx} -Werror -pthread %s -o %t && %t
int Result;
int original() { return 1; }
extern "C" int wrapper() { return 0; }
__attribute__((transaction_wrap(original))) int wrapper();

int main(int Count, char **) {
  atomic {
    Result = original();
    if (Count > 1)
      __transaction_cancel;
  }
  return Result;
}
