extern int Value;
void hook() transaction_safe { Value += 1; }
void (*Hook)() = hook;
void callHook() transaction_safe { Hook(); }
