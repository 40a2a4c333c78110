// A transaction expression may stand outside a function, and inside one it
// still sees locals and members.
// RUN: %{cxx} -std=c++20 -pthread %s -o %t && %t
// clang-format off
#define READ(Value) __transaction_atomic(Value)
int One = 1;
int same(int N) { return N; }

int Assigned = READ(One), Called(READ(One));
void body() {}
int Braced{READ(One)};
int Listed[][1] = {{READ(One)}, {same(READ(READ(One)))}};
int Chosen = same(One) ? READ(One) : same(READ(One));
template <class T> T Generic{READ(One)};
namespace outer::inner {
extern "C" {
int Nested = READ(One);
}
} // namespace outer::inner
int byDefault(int N = READ(One)) { return READ(N); }
auto Lambda = [](int N) { return READ(N); };
auto Bare = [N = READ(One)] { return READ(N); };

struct Base { int First; };
template <class T, int = sizeof(T)> struct alignas(8) Members : Base {
  Members(int N = READ(One)) : Base{READ(N)}, Second(READ(N)) {}
  Members(int N, int);
  template <int = 0> static int helper(int N) { return READ(N); }
  int Second, Third = READ(Second), Fourth{READ(Third)};
  int Fifth = [] { return 1; }() * same(READ(Fourth));
  static inline int Shared = READ(One), Other{READ(One)};
  static int Outside;
  int get(int N = READ(One)) const { return READ(N * Fifth); }
};
template <class T, int Size> int Members<T, Size>::Outside = READ(One);
template <class T, int Size>
Members<T, Size>::Members(int N, int) try : Base{READ(N)}, Second(READ(N)) {
} catch (...) { same(READ(N)); }

auto trailing(int N) -> struct Base { return {same(READ(N))}; }
template <class T> int constrained(T N) requires requires { +N; } && true {
  static int Local = READ(N);
  return same(READ(N * Local));
}

int main() {
  using M = Members<int>;
  return Assigned * Called * Braced * Listed[1][0] * Chosen * Generic<int> *
         outer::inner::Nested * byDefault() * Lambda(1) * Bare() * M().get() *
         M(1, 1).First * M::helper(1) * M::Shared * M::Other * M::Outside *
         trailing(1).First * constrained(1) != 1;
}
