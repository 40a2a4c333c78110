// A wrapper has the type of the function that it wraps.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
// RUN: %{cc} -x c -fsyntax-only -Xclang -verify %s
// clang-format off
#define WRAP(Name) __attribute__((transaction_wrap(Name)))
long twice(long);
__attribute__((noreturn, nothrow)) void stop(void);
int Variable;

WRAP(twice) long same(const long);
WRAP(stop) void returns(void);
WRAP(twice) int result(long);          // expected-error {{'result' cannot wrap 'twice', which has another type}}
WRAP(twice) long parameter(char *);    // expected-error {{has another type}}
WRAP(twice) long variadic(long, ...);  // expected-error {{has another type}}
WRAP(Variable) void notFunction(void); // expected-error {{takes the name of one function}}

#ifdef __cplusplus
void overloaded(int), overloaded(char);
WRAP(overloaded) void chosen(char);
struct Class {
  WRAP(twice) static long shared(long);
  WRAP(twice) long member(long); // expected-error {{has another type}}
};
template <typename T>
WRAP(twice) T generic(T); // expected-error {{cannot be a wrapper}}
#endif
