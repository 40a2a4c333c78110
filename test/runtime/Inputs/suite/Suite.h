// The few macros of the run-time suite. It is cross-compiled, so it cannot use
// the host's GoogleTest.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif
void addTest(const char *Name, void (*Run)(void));
__attribute__((transaction_pure, noreturn)) void
failed(const char *File, int Line, const char *What);
/// How often a concurrent test repeats, scaled down where running is slow.
extern long Rounds;
#ifdef __cplusplus
}
#endif

#define TEST(Name)                                                             \
  static void Name(void);                                                      \
  __attribute__((constructor)) static void add##Name(void) {                   \
    addTest(#Name, Name);                                                      \
  }                                                                            \
  static void Name(void)

#define CHECK(...)                                                             \
  ((__VA_ARGS__) ? (void)0 : failed(__FILE__, __LINE__, #__VA_ARGS__))

/// Runs the statements, and then takes them back.
#define UNDONE(...)                                                            \
  atomic {                                                                     \
    __VA_ARGS__;                                                               \
    __transaction_cancel;                                                      \
  }

#ifdef __cplusplus
void onThreads(int Count, void (*Run)(int));

// Defined in Main.cpp, so that callers see no body.
void addElsewhere(long &To, long Amount) transaction_safe;
void waitElsewhere(const bool &Flag) transaction_safe;
struct Shape {
  Shape(int Sides) transaction_safe;
  virtual ~Shape() transaction_safe;
  virtual void grow() transaction_safe;
  int Sides;
};
Shape *makeStar();
#endif
