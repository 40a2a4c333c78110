#ifndef EXPECTED
#define EXPECTED 2
#endif
int Value;
void hook() transaction_safe;
void callHook() transaction_safe;
void (*Pointer)();
int main() {
  Pointer = hook;
  atomic_cancel { hook(); }
  atomic_cancel { callHook(); }
  atomic_cancel { Pointer(); }
#ifdef CANCELS
  atomic {
    hook(), callHook(), Pointer();
    __transaction_cancel;
  }
#endif
  return Value != 3 * EXPECTED;
}
