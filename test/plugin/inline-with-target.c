// A function for another processor cannot be inlined, so its body is not forced.
// REQUIRES: x86-host
// RUN: %{cc} -w -c %s -o /dev/null
int Count;
__attribute__((target("sse4.2"))) inline void bump(void) { ++Count; }
static void block(void) {
  atomic { bump(); }
}
void (*Block)(void) = block;
