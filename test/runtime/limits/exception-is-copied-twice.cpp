// An exception that owns something is copied twice on its way out of atomic_cancel.
// RUN: %{cxx} %s -o %t && env TMLOWER_METHOD=lock %t
struct Error {
  Error() : Copies(new int(0)) {}
  Error(const Error &Other) : Copies(new int(*Other.Copies + 1)) {}
  ~Error() { delete Copies; }
  int *Copies;
};

int main() {
  try {
    atomic_cancel { throw Error(); }
  } catch (const Error &Caught) {
    return *Caught.Copies != 2;
  }
  return 1;
}
