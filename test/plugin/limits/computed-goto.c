// A computed goto is refused directly inside a block.
// RUN: %{cc} -c -Xclang -verify %s -o /dev/null
int Count;

void block(int Skips) {
  synchronized { // expected-error {{cannot be used in a transactional block}}
    void *Next = Skips ? &&Done : &&Add;
    goto *Next;
  Add:
    ++Count;
  Done:;
  }
}
