// Runs every test, or those named after the number of rounds.
#include "Suite.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
  const char *Name;
  void (*Run)();
} Tests[200];
static int NumTests;
long Rounds;

void addTest(const char *Name, void (*Run)()) {
  Tests[NumTests++] = {Name, Run};
}

void failed(const char *File, int Line, const char *What) {
  fprintf(stderr, "%s:%d: failed: %s\n", File, Line, What);
  abort();
}

void onThreads(int Count, void (*Run)(int)) {
  struct Job {
    pthread_t Thread;
    void (*Run)(int);
    int Id;
  } Jobs[8];
  for (int Id = 0; Id < Count; ++Id) {
    Jobs[Id] = {{}, Run, Id};
    pthread_create(
        &Jobs[Id].Thread, nullptr,
        [](void *Given) -> void * {
          static_cast<Job *>(Given)->Run(static_cast<Job *>(Given)->Id);
          return nullptr;
        },
        &Jobs[Id]);
  }
  for (int Id = 0; Id < Count; ++Id)
    pthread_join(Jobs[Id].Thread, nullptr);
}

void addElsewhere(long &To, long Amount) transaction_safe { To += Amount; }
void waitElsewhere(const bool &Flag) transaction_safe {
  if (!Flag)
    __transaction_retry;
}
Shape::Shape(int Sides) transaction_safe : Sides(Sides) {}
Shape::~Shape() transaction_safe { Sides = 0; }
void Shape::grow() transaction_safe { ++Sides; }

namespace {
struct Named {
  virtual ~Named() {}
  long Name = 0;
};
/// Shape is the second base, so a call goes through a thunk.
struct Star : Named, Shape {
  Star() : Shape(10) {}
  void grow() override { Sides += 2; }
};
} // namespace
Shape *makeStar() { return new Star; }

int main(int Argc, char **Argv) {
  Rounds = atol(Argv[1]);
  int Ran = 0;
  for (int I = 0; I < NumTests; ++I)
    if (Argc < 3 || strcmp(Argv[2], Tests[I].Name) == 0) {
      Tests[I].Run();
      ++Ran;
    }
  printf("%d tests passed\n", Ran);
  return Ran == 0;
}
