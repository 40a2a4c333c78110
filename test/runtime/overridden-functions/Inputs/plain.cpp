extern int Value;
void hook() { Value += 2; }
