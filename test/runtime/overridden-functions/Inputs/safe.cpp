extern int Value;
void hook() transaction_safe { Value += 2; }
