// What each module does as it is loaded, and as it is unloaded or the process
// exits.
#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// The modules of this executable or library.
static Word OwnModules;

extern "C" {
void __tmlower_add_module(LoadedModule *New, ListedClone *Clones, Word Count,
                          unsigned Flags) {
  Process &P = process();
  LoadedObject Own = OwnModules == 0 ? objectHolding(New) : LoadedObject{};
  // A function that has been overridden keeps its clone to itself.
  for (ListedClone *Each = Clones; Each != Clones + Count; ++Each)
    if (Each->Symbol != Each->Definition && !isStub(Each->Symbol))
      Each->Symbol = Each->Definition;
  P.Modules.Mutex.lock();
  *New = {nullptr, nullptr, Clones, Count};
  if (Flags & abi::CalleesNeedLog)
    P.Choice.runWithLog(abi::ReachesUnknown);
  if (Flags & abi::CalleesDestroyShared)
    P.Choice.ClonedBlocks.setBits(abi::AtomicReachesUnknown, SeqCst);
  listModule(P.Modules, *New);
  bool IsFirstHere = OwnModules++ == 0;
  if (IsFirstHere)
    P.Symbols.add(Own);
  P.Modules.Mutex.unlock();
  if (IsFirstHere)
    watchForks();
}

void __tmlower_remove_module(LoadedModule *Old) {
  Process &P = process();
  LoadedObject Own = --OwnModules == 0 ? objectHolding(Old) : LoadedObject{};
  if (OwnModules == 0)
    stopWatchingForks();
  P.Modules.Mutex.lock();
  retireModule(P.Modules, *Old);
  // The profile is printed last, and may name this object's variables.
  if (OwnModules == 0 && !P.Profile.IsWanted)
    P.Symbols.remove(Own);
  bool WasLast = !P.Modules.First;
  P.Modules.Mutex.unlock();
  if (WasLast && P.Given.PrintsStatistics)
    printStatistics(P);
  if (WasLast && P.Profile.IsWanted)
    printProfile(P);
}
}
