#include "runtime/core/State.h"
#include "runtime/system/Print.h"

using namespace tmlower::runtime;

static void start(const char *Cause) {
  print(StandardError, "tmlower: fatal: %s", Cause);
}

[[noreturn]] static void finish(const Site *Block) {
  print(StandardError, Block ? ", in the block at %s\n" : "\n",
        Block ? Block->Where : "");
  abort();
}

static const Site *runningBlock() {
  Thread *T = __tmlower_own_thread;
  return T && T->Innermost ? T->Innermost->Block : nullptr;
}

static void printUnsafeStep(const Thread &T) {
  if (T.Unsafe.Count == 0)
    return;
  if (T.Unsafe.Latest)
    print(StandardError, ": %s", T.Unsafe.Latest);
  if (T.Unsafe.Callee) {
    print(StandardError,
          T.Unsafe.Latest ? ", after a call of " : ": a call of ");
    T.Shared->Symbols.printFunction(T.Unsafe.Callee);
  }
}

void tmlower::runtime::fatal(const char *Cause) {
  start(Cause);
  finish(runningBlock());
}

void tmlower::runtime::fatalIn(const Site &Block, const char *Cause) {
  start(Cause);
  finish(&Block);
}

void tmlower::runtime::fatalAfterUnsafeStep(const Thread &T, const Site &Block,
                                            const char *Cause) {
  start(Cause);
  printUnsafeStep(T);
  finish(&Block);
}

void tmlower::runtime::fatalAbout(void *Function, const char *Cause) {
  start(Cause);
  print(StandardError, ": ");
  process().Symbols.printFunction(Function);
  finish(runningBlock());
}

[[noreturn]] static void misplaced(const char *Cause, const char *Where) {
  start(Cause);
  const Thread &T = *__tmlower_thread();
  if (T.Outermost)
    printUnsafeStep(T);
  print(StandardError, ", at %s", Where);
  finish(runningBlock());
}

// Plain code calls these, and instrumented code their stand-ins.
extern "C" {
void __tmlower_cancel(int, const char *Where) {
  misplaced("__transaction_cancel outside the block that it cancels", Where);
}
void __tmlower_retry(const char *Where) {
  misplaced("__transaction_retry outside a block, or after unsafe code", Where);
}
}
