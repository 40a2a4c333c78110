#include "runtime/core/State.h"
#include "runtime/system/Symbols.h"

using namespace tmlower::runtime;

static void start(const char *Cause) {
  constexpr int CancelDisable = 1;
  pthread_setcancelstate(CancelDisable, nullptr);
  dprintf(2, "tmlower: fatal: %s", Cause);
}

[[noreturn]] static void finish(const Site *Block) {
  dprintf(2, Block ? ", in the block at %s\n" : "\n",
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
    dprintf(2, ": %s", T.Unsafe.Latest);
  if (T.Unsafe.Callee) {
    dprintf(2, T.Unsafe.Latest ? ", after a call of " : ": a call of ");
    printFunction(T.Unsafe.Callee);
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
  dprintf(2, ": ");
  printFunction(Function);
  finish(runningBlock());
}

[[noreturn]] static void misplaced(const char *Cause, const char *Where) {
  start(Cause);
  const Thread &T = *__tmlower_thread();
  if (T.Outermost)
    printUnsafeStep(T);
  dprintf(2, ", at %s", Where);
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
