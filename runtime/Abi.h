// What compiled code and the runtime agree on.
#pragma once

namespace tmlower::abi {

/// Modules of different versions refuse to share a process.
constexpr unsigned Version = 4;
constexpr char SymbolSuffix[] = ".v4";

/// The properties of a block. The front end sets the first group.
enum BlockFlags : unsigned {
  Synchronized = 1 << 0,
  AbortsOnException = 1 << 1,
  CancelsOnException = 1 << 2,
  /// It holds a __transaction_cancel of its own.
  HasCancel = 1 << 3,
  Outer = 1 << 4,
  /// It is atomic<relaxed> or atomic<release>.
  NoAcquire = 1 << 5,
  /// Every exception that leaves it is caught and thrown again.
  HasHandler = 1 << 6,
  /// It is atomic<relaxed> or atomic<acquire>.
  NoRelease = 1 << 7,

  /// It reaches something that needs a log, such as a retry.
  ReachesRollback = 1 << 8,
  /// It calls code of which this module sees no body.
  ReachesUnknown = 1 << 9,
  ReadOnly = 1 << 10,
  /// The mapping keeps it out of hardware transactions.
  NotInHardware = 1 << 11,
  EveryBlock = 1 << 12,
  /// It is atomic, and may drop the last shared_ptr to an object. Only its
  /// clone can put off an unsafe destructor.
  DestroysShared = 1 << 13,
  AtomicReachesUnknown = 1 << 14,

  Cancellable = CancelsOnException | HasCancel | Outer,
};

/// What a module tells the process of itself.
enum ModuleFlags : unsigned {
  /// A function that a block may reach unseen must run with a log.
  CalleesNeedLog = 1 << 0,
  /// A function that a block may reach unseen may drop a last shared_ptr.
  CalleesDestroyShared = 1 << 1,
};

/// What a block does next.
enum Step : unsigned { RunPlain, RunInstrumented, Done, Cancelled };

/// How an attempt to begin a hardware transaction ended.
enum HardwareStatus : unsigned {
  Started,
  LockHeld,
  Transient,
  Capacity,
  Persistent
};

/// The runtime's calls of the kernel.
enum class SystemCall : unsigned {
  Futex,
  Yield,
  Nanosleep,
  Mmap,
  Munmap,
  Madvise,
  Openat,
  Close,
  Read,
  Write,
  Lseek,
  Ftruncate,
  Fcntl,
  Pipe2,
  Count
};

/// The bytes at the start of a thread's state, which barriers read inline.
enum ThreadByte : unsigned { DirectReads, DirectWrites, Unwinding };

/// In pointers. Compiled code reserves these.
constexpr unsigned FilterWords = 4, FrameWords = 18, SiteWords = 3,
                   ModuleWords = 4, JumpRecordWords = 4;

/// Whether a conversion has this letter. In a format of printf, 'n' writes
/// through its argument; in one of scanf, 'm' allocates.
template <typename Char> bool hasLetter(const Char *Format, char Letter) {
  constexpr char Modifiers[] = "0123456789$*.#-+ 'IhlLqjzZt";
  for (bool InConversion = false; *Format; ++Format) {
    if (InConversion && *Format == Char(Letter))
      return true;
    const char *Modifier = Modifiers;
    while (*Modifier && Char(*Modifier) != *Format)
      ++Modifier;
    InConversion = InConversion ? *Modifier != 0 : *Format == '%';
  }
  return false;
}

/// The ELF note by which modules find each other's state.
constexpr char NoteName[] = "tmlower";

} // namespace tmlower::abi
