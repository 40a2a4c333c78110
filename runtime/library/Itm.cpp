// The calls of GCC's libitm.h that programs make themselves.
#include "runtime/library/Library.h"

using namespace tmlower::runtime;

static void callUser(const Action &Step) {
  reinterpret_cast<void (*)(void *)>(Step.Extra[0])(Step.Object);
}

extern "C" {
int _ITM_inTransaction() {
  enum { Outside, Retryable, Irrevocable };
  return !self().Outermost                         ? Outside
         : self().Unsafe.Count || self().RunsPlain ? Irrevocable
                                                   : Retryable;
}

Word _ITM_getTransactionId() {
  constexpr Word NoTransaction = 1;
  return self().Outermost ? Word(self().Outermost) : NoTransaction;
}

void _ITM_addUserCommitAction(void *Function, Word, void *Argument) {
  self().Actions.append() = {
      Action::AfterCommit, callUser, Argument, 0, {Function}};
}

void _ITM_addUserUndoAction(void *Function, void *Argument) {
  self().Actions.append() = {
      Action::UserUndo, callUser, Argument, 0, {Function}};
}

void __tmlower_direct__ITM_abortTransaction(int Reason) {
  constexpr int UserRetry = 2;
  if (Reason != UserRetry)
    fatal("_ITM_abortTransaction can only restart: cancel with "
          "__transaction_cancel");
  self().fail(Cause::Restart);
}

void _ITM_abortTransaction(int) {
  fatal("_ITM_abortTransaction outside a block, or after unsafe code");
}
}
