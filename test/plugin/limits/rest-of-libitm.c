// Only six functions of libitm's ABI are provided, and a call of another does not link.
// RUN: not %{cc} %s -o %t 2>&1 | FileCheck %s --implicit-check-not=undefined
// CHECK-DAG: undefined {{.*}}_ITM_libraryVersion
// CHECK-DAG: undefined {{.*}}_ITM_commitTransaction
// CHECK-DAG: undefined {{.*}}_ITM_RU4
void _ITM_inTransaction(void), _ITM_getTransactionId(void), _ITM_addUserCommitAction(void);
void _ITM_addUserUndoAction(void), _ITM_getTMCloneSafe(void), _ITM_abortTransaction(void);
void _ITM_libraryVersion(void), _ITM_commitTransaction(void), _ITM_RU4(void);

void (*Provided[])(void) = {_ITM_inTransaction, _ITM_getTransactionId, _ITM_addUserCommitAction,
                            _ITM_addUserUndoAction, _ITM_getTMCloneSafe, _ITM_abortTransaction};
void (*Missing[])(void) = {_ITM_libraryVersion, _ITM_commitTransaction, _ITM_RU4};
int Count;

int main(void) {
  atomic { ++Count; }
}
