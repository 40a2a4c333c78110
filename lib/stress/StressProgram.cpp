#include "stress/StressProgram.h"

#include "litmus/HerdFormat.h"
#include "stress/Threads.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::formatv;

static constexpr char Head[] =
    R"(/* A litmus test. Build it with: cc -O2 -pthread FILE -latomic
   A C test with blocks needs: clang -fplugin=tmlower.so -O2 -pthread FILE */
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { BATCH = 1000, MAX_STATES = 4096 };
typedef unsigned __int128 wide;
/* A number, or an offset into the location before this one in the list. */
typedef struct { wide number, location; } value;
typedef struct { const char *before, *after; int bytes, is_signed; } place;

static void put(void *at, int bytes, wide number) { memcpy(at, &number, bytes); }
)";

static constexpr char Harness[] = R"(
static cell (*memory)[LOCATIONS + 1];
static unsigned long finals[BATCH][2 * SHOWN + 1];
static value states[MAX_STATES][SHOWN + 1];
static long counts[MAX_STATES], batches;
static int state_count;
static struct { _Alignas(128) long turn; } arrived[THREADS];

static void meet(long self) {
  long now = arrived[self].turn + 1;
  __atomic_store_n(&arrived[self].turn, now, __ATOMIC_RELEASE);
  for (int other = 0, spins = 0; other < THREADS; ++other)
    while (__atomic_load_n(&arrived[other].turn, __ATOMIC_ACQUIRE) < now)
      if (++spins > 500)
        sched_yield();
}

static value seen(const cell *m, const unsigned long *words, place as) {
  int spare = 128 - 8 * as.bytes;
  wide at_top = ((wide)words[1] << 64 | words[0]) << spare;
  value result = {as.is_signed ? (wide)((__int128)at_top >> spare) : at_top >> spare, 0};
  wide nearest = (result.number - (unsigned long)m + sizeof *m / 2) / sizeof *m;
  if (nearest < LOCATIONS)
    result = (value){result.number - (unsigned long)&m[nearest], nearest + 1};
  return result;
}

static void count(cell *m, unsigned long *out) {
  value state[SHOWN + 1];
  finish(m, out);
  for (int i = 0; i < SHOWN; ++i)
    state[i] = seen(m, &out[2 * i], shown[i]);
  int at = 0;
  while (at < state_count && memcmp(states[at], state, SHOWN * sizeof(value)))
    ++at;
  if (at == MAX_STATES)
    abort();
  state_count += at == state_count;
  memcpy(states[at], state, SHOWN * sizeof(value));
  ++counts[at];
}

static void *work(void *given) {
  long self = (long)given;
  unsigned random = self + 1;
  for (long batch = 0; batch < batches; ++batch) {
    for (int i = 0; self == 0 && i < BATCH; ++i)
      start(memory[i]);
    for (int i = 0; i < BATCH; ++i) {
      meet(self);
      /* Slides the threads past each other. */
      random = random * 1103515245 + 12345;
      for (volatile int delay = random >> 16 & 127; delay > 0; --delay) {}
      threads[self](memory[i], finals[i]);
    }
    meet(self);
    for (int i = 0; self == 0 && i < BATCH; ++i)
      count(memory[i], finals[i]);
  }
  return 0;
}

static void print_digits(wide number) {
  if (number >= 10)
    print_digits(number / 10);
  putchar('0' + (int)(number % 10));
}

static void print(value of, place as) {
  int is_negative = (as.is_signed || of.location) && (__int128)of.number < 0;
  printf("%s%s%s", *as.before ? " " : "", as.before, locations[of.location]);
  if (of.number || !of.location) {
    fputs(is_negative ? "-" : of.location ? "+" : "", stdout);
    print_digits(is_negative ? -of.number : of.number);
  }
  fputs(as.after, stdout);
}

/* A test may keep an address in 32 bits. */
static int map_low_memory(void) {
  for (unsigned long at = 0x6d5a0000; at > 0x20000000; at -= 0x8000000) {
    memory = mmap((void *)at, BATCH * sizeof *memory, PROT_READ | PROT_WRITE,
                  MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == (void *)at && at + BATCH * sizeof *memory < 1ul << 31)
      return 1;
    munmap(memory, BATCH * sizeof *memory);
  }
  return 0;
}

int main(int argc, char **argv) {
  pthread_t ids[THREADS];
  if (!has_hardware()) {
    fputs("this test needs hardware transactional memory, and this processor has none\n", stderr);
    return NEEDS_HARDWARE;
  }
  if (!map_low_memory()) {
    fputs("there is no room for the locations in the lowest 2 GiB\n", stderr);
    return 1;
  }
  batches = ((argc > 1 ? atol(argv[1]) : 1000000) + BATCH - 1) / BATCH;
  for (long i = 0; i < THREADS; ++i)
    pthread_create(&ids[i], 0, work, (void *)i);
  for (long i = 0; i < THREADS; ++i)
    pthread_join(ids[i], 0);
  for (int at = 0; at < state_count; ++at) {
    printf("%ld", counts[at]);
    for (int i = 0; i < SHOWN; ++i)
      print(states[at][i], shown[i]);
    putchar('\n');
  }
}
)";

/// The parser lets only letters, digits and harmless marks into names.
static std::string quoted(const std::string &Text) {
  return "\"" + Text + "\"";
}

static std::string startOf(const Test &Run) {
  std::string Text = "static void start(cell *m) {\n";
  for (auto [Index, Each] : llvm::enumerate(Run.Locations)) {
    // A scalar's value reaches into its padding.
    unsigned Bytes = Each.IsArray ? Each.Type.Bytes : 16;
    for (auto [Element, Initial] : llvm::enumerate(Each.Initial))
      Text += formatv("  put(m[{0}].bytes + {1}, {2}, {3});\n", Index,
                      Element * Bytes, Bytes, stress::constantInC(Initial));
  }
  return Text + "}\n\n";
}

static std::string finishOf(const Test &Run) {
  std::string Text = "static void finish(cell *m, unsigned long *out) {\n";
  for (auto [Index, Where] : llvm::enumerate(Run.Shown))
    if (unsigned Bytes = Run.typeOf(Where).Bytes; Where.Thread < 0)
      Text += formatv("  memcpy(&out[{0}], m[{1}].bytes + {2}, {3});\n",
                      2 * Index, Where.Index, Where.Element * Bytes, Bytes);
  return Text + "}\n\n";
}

static std::string tablesOf(const Test &Run) {
  std::string Threads, Shown, Locations;
  for (unsigned Number = 0; Number < Run.Threads.size(); ++Number)
    Threads += formatv("thread{0}, ", Number);
  for (const Location &Each : Run.Locations)
    Locations += ", " + quoted(Each.Name);
  for (Place Where : Run.Shown) {
    auto [Before, After] = textAround(Run, Where);
    IntType Type = Run.typeOf(Where);
    Shown += "{" +
             formatv("{0}, {1}, {2}, {3}", quoted(Before), quoted(After),
                     unsigned(Type.Bytes), int(Type.Signed))
                 .str() +
             "}, ";
  }
  return "\nstatic void (*const volatile threads[])(cell *, unsigned long *) = "
         "{" +
         Threads + "};\nstatic const place shown[] = {" + Shown +
         "{0}};\nstatic const char *const locations[] = {\"\"" + Locations +
         "};\n\n";
}

static std::string hardwareProbe(const Test &Run) {
  const NativeSupport &Support = Run.Language->Native;
  bool Needed = !Run.Language->isSource() && Run.hasTransactions();
  return std::string(Needed ? Support.ProbeHeaders : "") +
         "static int has_hardware(void) {\n  " +
         (Needed ? Support.HardwareProbe : "return 1;") + "\n}\n";
}

std::string stress::writeStressProgram(const Test &Run) {
  return Head +
         formatv(
             "#define THREADS {0}\n#define LOCATIONS {1}\n#define SHOWN {2}\n"
             "#define NEEDS_HARDWARE {3}\n",
             Run.Threads.size(), Run.Locations.size(), Run.Shown.size(),
             NeedsHardware)
             .str() +
         writeThreads(Run) + tablesOf(Run) + startOf(Run) + finishOf(Run) +
         hardwareProbe(Run) + Harness;
}
