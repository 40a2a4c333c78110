int Count;
void bump(void) {
  atomic { ++Count; }
}
