// An attribute that can have no effect where it stands draws a diagnostic.
// RUN: %{cc} -fsyntax-only -Xclang -verify %s
// RUN: %{cxx} -x c++ -fsyntax-only -Xclang -verify %s
#define WITH(Name) __attribute__((transaction_##Name))
void function(void);
typedef void (*Pointer)(void) WITH(pure);
struct Fields {
  void (*Call)(void (*Parameter)(void) WITH(safe)) WITH(callable);
  int Number WITH(safe); // expected-warning {{only applies to functions, their types and pointers to them}}
};
int Variable WITH(pure);                    // expected-warning {{only applies to functions}}
typedef int Number WITH(callable);          // expected-warning {{only applies to functions}}
void (*Table[2])(void) WITH(pure);          // expected-warning {{only applies to functions}}
void (*Wrapper)(void) WITH(wrap(function)); // expected-warning {{only applies to functions}}
void (*Dynamic)(void) WITH(safe_dynamic);   // expected-warning {{only applies to functions}}
enum WITH(safe) Enumeration { One };        // expected-warning {{only applies to functions}}
void withArgument(void) WITH(safe(1));      // expected-error {{takes no arguments}}
