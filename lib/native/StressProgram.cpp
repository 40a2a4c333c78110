#include "native/StressProgram.h"

#include "runtime/Abi.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::formatv;

static constexpr char Head[] =
    R"(/* A litmus test. Build it with: cc -O2 -pthread FILE
   A C test with blocks needs: clang-19 -fplugin=tmlower.so -O2 -pthread FILE */
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#ifdef __x86_64__
#include <cpuid.h>
#endif

enum { BATCH = 1000, MAX_STATES = 4096 };
typedef struct { _Alignas(128) long value; } cell;
)";

static constexpr char Harness[] = R"(
static cell memory[BATCH][LOCATIONS + 1];
static long finals[BATCH][SHOWN + 1], states[MAX_STATES][SHOWN + 1], batches;
static int state_count;
static cell arrived[THREADS];

static void meet(long self) {
  long now = arrived[self].value + 1;
  __atomic_store_n(&arrived[self].value, now, __ATOMIC_RELEASE);
  for (int other = 0, spins = 0; other < THREADS; ++other)
    while (__atomic_load_n(&arrived[other].value, __ATOMIC_ACQUIRE) < now)
      if (++spins > 500)
        sched_yield();
}

/* An address is counted as its location's number, the same in every run. */
static void count(cell *m, long *out) {
  finish(m, out);
  for (int i = 0; i < SHOWN; ++i)
    for (long l = 0; l < LOCATIONS; ++l)
      if (out[i] == (long)&m[l])
        out[i] = FIRST_ADDRESS + l;
  int at = 0;
  while (at < state_count && memcmp(states[at], out, SHOWN * sizeof(long)))
    ++at;
  if (at == MAX_STATES)
    abort();
  state_count += at == state_count;
  memcpy(states[at], out, SHOWN * sizeof(long));
  ++states[at][SHOWN];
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

int main(int argc, char **argv) {
  pthread_t ids[THREADS];
  if (!has_hardware()) {
    fputs("this test needs hardware transactional memory, and this processor has none\n", stderr);
    return NEEDS_HARDWARE;
  }
  batches = ((argc > 1 ? atol(argv[1]) : 1000000) + BATCH - 1) / BATCH;
  for (long i = 0; i < THREADS; ++i)
    pthread_create(&ids[i], 0, work, (void *)i);
  for (long i = 0; i < THREADS; ++i)
    pthread_join(ids[i], 0);
  for (int at = 0; at < state_count; ++at) {
    printf("%ld", states[at][SHOWN]);
    for (int i = 0; i < SHOWN; ++i) {
      unsigned long l = states[at][i] - FIRST_ADDRESS;
      if (l < LOCATIONS)
        printf(" %s=%s;", shown[i], locations[l]);
      else
        printf(" %s=%ld;", shown[i], states[at][i]);
    }
    putchar('\n');
  }
}
)";

/// The parser lets only letters, digits and harmless marks into names.
static std::string quoted(const std::string &Text) {
  return "\"" + Text + "\"";
}

static std::string constant(const Test &Run, Value Of) {
  int Location = Run.locationAt(Of);
  return Location < 0 ? std::to_string(Of) + "L"
                      : "(long)&m[" + std::to_string(Location) + "]";
}

static const char *orderOf(TagSet Tags) {
  return Tags.has(Tag::SeqCst)    ? "__ATOMIC_SEQ_CST"
         : Tags.has(Tag::AcqRel)  ? "__ATOMIC_ACQ_REL"
         : Tags.has(Tag::Acquire) ? "__ATOMIC_ACQUIRE"
         : Tags.has(Tag::Release) ? "__ATOMIC_RELEASE"
                                  : "__ATOMIC_RELAXED";
}

static std::string statementOf(const Test &Run, const Instruction &I) {
  constexpr const char *Operators[] = {
      "* 0 +", "+",  "-",  "*", "&",  "& ~", "|",
      "^",     "==", "!=", "<", "<=", ">",   ">="};
  constexpr const char *Updates[] = {"exchange_n", "fetch_add", "fetch_sub",
                                     "",           "fetch_and", "",
                                     "fetch_or",   "fetch_xor"};
  auto Text = [&](Operand Of) {
    return Of.Register < 0 ? constant(Run, Of.Constant)
                           : "r" + std::to_string(Of.Register);
  };
  std::string A = Text(I.A), B = Text(I.B), Cell = "(long *)" + Text(I.Address),
              Result = Text({I.Result});
  const char *Operator = Operators[int(I.Function)],
             *Order = orderOf(I.Tags | I.WriteTags);
  bool IsAtomic = (I.Tags | I.WriteTags).has(Tag::A);
  switch (I.What) {
  case Instruction::Compute:
    return formatv("{0} = {1} {2} {3};", Result, A, Operator, B);
  case Instruction::Branch:
    return formatv("if ({0} {1} {2}) goto L{3};", A, Operator, B, I.Target);
  case Instruction::Load:
    return formatv(IsAtomic ? "{0} = __atomic_load_n({1}, {2});"
                            : "{0} = *{1};",
                   Result, Cell, Order);
  case Instruction::Store:
    return formatv(IsAtomic ? "__atomic_store_n({0}, {1}, {2});"
                            : "*{0} = {1};",
                   Cell, B, Order);
  case Instruction::Update:
    return formatv("{0} = __atomic_{1}({2}, {3}, {4});", Result,
                   Updates[int(I.Function)], Cell, B, Order);
  case Instruction::CompareExchange:
    return formatv("{0} = {1}; r{2} = __atomic_compare_exchange_n({3}, &{0}, "
                   "{4}, {5}, {6}, {7});",
                   Result, A, I.Success, Cell, B, int(I.MayFail), Order,
                   orderOf(I.FailTags));
  case Instruction::Fence:
    return formatv("__atomic_thread_fence({0});", Order);
  case Instruction::Begin:
    return I.B.Constant & abi::Synchronized ? "synchronized {" : "atomic {";
  case Instruction::Assert:
    return formatv("goto L{0};", I.Target);
  case Instruction::Observe:
    return "";
  case Instruction::Commit:
    return "}";
  default:
    return I.What == Instruction::Abort ? "__transaction_cancel;"
                                        : "__transaction_retry;";
  }
}

static std::string assemblyOf(const Test &Run, const Thread &Of) {
  constexpr const char *Enables[] = {"", "", ".machine power8",
                                     ".arch armv8.3-a+tme"};
  std::string Lines = llvm::join(Of.Assembly, "\\n\"\n    \"");
  std::vector<std::string> Registers, Cells;
  for (auto [Index, Name] : llvm::enumerate(Of.Registers)) {
    // An abort and cmpxchg use the accumulator; Power's r0 is no base register.
    const char *Class = Name == "EAX" || Name == "rax" ? "a"
                        : Run.Language == Arch::Power  ? "b"
                                                       : "r";
    if (Name[0] != '.')
      Registers.push_back(formatv("[r{0}] \"+&{1}\"(r{0})", Index, Class));
  }
  for (size_t Index = 0; Index < Run.Locations.size(); ++Index)
    if (Lines.find(formatv("[m{0}]", Index)) != std::string::npos)
      Cells.push_back(formatv("[m{0}] \"r\"(&m[{0}])", Index));
  return formatv("  __asm__ volatile(\"{0}\\n\"\n    \"{1}\"\n    : {2}\n    : "
                 "{3}\n    : \"cc\", \"memory\");\n",
                 Enables[int(Run.Language)], Lines, llvm::join(Registers, ", "),
                 llvm::join(Cells, ", "));
}

static std::string threadOf(const Test &Run, unsigned Number) {
  const Thread &Of = Run.Threads[Number];
  std::string Text =
      "\nvoid thread" + std::to_string(Number) + "(cell *m, long *out) {\n";
  for (auto [Index, Initial] : llvm::enumerate(Of.Initial))
    Text += formatv("  long r{0} = {1};\n", Index, constant(Run, Initial));
  if (Run.Language != Arch::Cpp)
    Text += assemblyOf(Run, Of);
  else
    for (size_t At = 0; At <= Of.Code.size(); ++At)
      Text += formatv("  L{0}:; {1}\n", At,
                      At < Of.Code.size() ? statementOf(Run, Of.Code[At]) : "");
  for (auto [Index, Where] : llvm::enumerate(Run.Shown))
    if (Where.Thread == int(Number))
      Text += formatv("  ((volatile long *)out)[{0}] = r{1};\n", Index,
                      Where.Index);
  return Text + "}\n";
}

static const char *hardwareProbe(const Test &Run) {
  constexpr const char *Probes[] = {
      "return 1;",
      "unsigned a, b, c, d;\n  return __get_cpuid_count(7, 0, &a, &b, &c, &d) "
      "&& (b >> 11 & 1) && !(d >> 11 & 1);",
      "return (getauxval(AT_HWCAP2) & 0x40000000) != 0;",
      "unsigned long id = 0;\n  if (getauxval(AT_HWCAP) >> 11 & 1)\n    "
      "__asm__ volatile(\"mrs %0, ID_AA64ISAR0_EL1\" : \"=r\"(id));\n"
      "  return (id >> 24 & 15) != 0;"};
  return Probes[Run.hasTransactions() ? int(Run.Language) : 0];
}

std::string native::writeThreads(const Test &Run, unsigned CellBytes) {
  std::string Text = "typedef struct { long words[" +
                     std::to_string(CellBytes) + " / sizeof(long)]; } cell;\n";
  for (unsigned Number = 0; Number < Run.Threads.size(); ++Number)
    Text += threadOf(Run, Number);
  return Text;
}

std::string native::writeStressProgram(const Test &Run) {
  std::string Text = Head, Threads, Shown, Locations, Start, Finish;
  Text += formatv("#define THREADS {0}\n#define LOCATIONS {1}\n#define SHOWN "
                  "{2}\n#define FIRST_ADDRESS {3}L\n"
                  "#define NEEDS_HARDWARE {4}\n",
                  Run.Threads.size(), Run.Locations.size(), Run.Shown.size(),
                  FirstAddress, NeedsHardware);
  for (unsigned Number = 0; Number < Run.Threads.size(); ++Number) {
    Text += threadOf(Run, Number);
    Threads += formatv("thread{0}, ", Number);
  }
  for (auto [Index, Name] : llvm::enumerate(Run.Locations)) {
    Locations += quoted(Name) + ", ";
    Start += formatv("  m[{0}].value = {1};\n", Index,
                     constant(Run, Run.Initial[Index]));
  }
  for (auto [Index, Where] : llvm::enumerate(Run.Shown)) {
    Shown += quoted(Run.nameOf(Where)) + ", ";
    if (Where.Thread < 0)
      Finish += formatv("  out[{0}] = m[{1}].value;\n", Index, Where.Index);
  }
  return Text + "\nstatic void (*const threads[])(cell *, long *) = {" +
         Threads + "};\n" + "static const char *const shown[] = {" + Shown +
         "0}, *const locations[] = {" + Locations + "0};\n" +
         "\nstatic void start(cell *m) {\n" + Start +
         "}\n\nstatic void finish(cell *m, long *out) {\n" + Finish +
         "}\n\nstatic int has_hardware(void) {\n  " + hardwareProbe(Run) +
         "\n}\n" + Harness;
}
