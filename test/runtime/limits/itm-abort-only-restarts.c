// _ITM_abortTransaction stops the program for any reason but userRetry.
// RUN: %{cc} %s -o %t && every-method %t
// RUN: not --crash %t abort 2>&1 | FileCheck %s
// CHECK: fatal: _ITM_abortTransaction can only restart
void _ITM_abortTransaction(int);
enum { UserAbort = 1,
       UserRetry = 2 };
int Attempts, Count;

__attribute__((transaction_pure)) int isFirstAttempt(void) { return ++Attempts == 1; }

int main(int Argc, char **Argv) {
  atomic {
    ++Count;
    if (isFirstAttempt())
      _ITM_abortTransaction(Argc > 1 ? UserAbort : UserRetry);
  }
  return Count != 1 || Attempts < 2;
}
