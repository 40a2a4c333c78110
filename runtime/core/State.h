// The state of the process and of each thread, as lists of the parts that each
// job owns. Zero bytes are the initial value of all of it.
#pragma once

#include "runtime/algorithms/Algorithms.h"
#include "runtime/core/Actions.h"
#include "runtime/core/Adapt.h"
#include "runtime/core/Barriers.h"
#include "runtime/core/Blocks.h"
#include "runtime/core/Eviction.h"
#include "runtime/core/Irrevocable.h"
#include "runtime/core/Jumps.h"
#include "runtime/core/Lock.h"
#include "runtime/core/Logs.h"
#include "runtime/core/Nesting.h"
#include "runtime/core/Restarts.h"
#include "runtime/core/Speculation.h"
#include "runtime/core/Waiting.h"
#include "runtime/library/Allocation.h"
#include "runtime/library/Counts.h"
#include "runtime/library/Exceptions.h"
#include "runtime/library/Statics.h"
#include "runtime/process/Clones.h"
#include "runtime/process/Fork.h"
#include "runtime/process/Startup.h"
#include "runtime/reports/Fatal.h"
#include "runtime/reports/Profile.h"
#include "runtime/reports/Statistics.h"
#include "runtime/system/Symbols.h"

namespace tmlower::runtime {

struct Thread : Attempt {
  Process *Shared;
  UnsafeSteps Unsafe;
  Log<UndoEntry> Undo;
  Log<ReadEntry> Reads;
  ActionLog Actions;
  Filtering Filter;
  RestartPlan Restarts;
  ThreadProfile Profile;
  Statistics Stats;
  Speculation Speculates;
  RetryState Retry;
  Allocations Memory;
  ExceptionState Exceptions;
  HeldGuards Guards;
  CountChanges Counts;
  ClockLooks Looks;
  ForkState Fork;
  Watches Jumps;
  LockUser Lock;
  ThreadEntry Entry;
  TmlState Tml;
  NOrecState NOrec;
  OrecState Orec;
};

struct Process {
  template <typename Visitor> void forEachThread(Visitor Visit) const {
    for (Thread *T = Threads.load(SeqCst); T; T = T->Entry.Next)
      Visit(*T);
  }

  /// The version comes first in every release.
  Word Version;
  MethodChoice Choice;
  Sleepers Waiting;
  Settings Given;
  AllocatorFacts Allocator;
  Atomic<Thread *> Threads;
  RecordTable Records;
  GlobalLock Lock;
  /// The counter by which TML, NOrec and at times `orec` order commits.
  alignas(CacheLine) Atomic<Word> Clock;
  Tuning Tuned;
  ModuleList Modules;
  SymbolFiles Symbols;
  ProfileOutput Profile;
  SharedCounts Counts;
  SharedGuards Guards;
};

} // namespace tmlower::runtime
