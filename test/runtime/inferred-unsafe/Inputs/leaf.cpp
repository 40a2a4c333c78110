#include <cstdio>
void quiet() {}
void noisy(int N) {
  if (N)
    std::puts("noise");
}
