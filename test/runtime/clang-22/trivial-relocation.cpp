// A trivial relocation is a copy, and is undone like one.
// RUN: %{cxx} %s -o %t && every-method %t
int From[2] = {1, 2}, Kept[2], Undone[2];
int main() {
  atomic { __builtin_trivially_relocate(+Kept, +From, 2); }
  atomic {
    __builtin_trivially_relocate(+Undone, +From, 2);
    __transaction_cancel;
  }
  return Kept[1] != 2 || Undone[1] != 0;
}
