#include "plugin/safety/Reports.h"

#include "clang/Basic/Diagnostic.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/Support/Path.h"

using namespace tmlower;
using namespace clang;

size_t Reports::lastOwnStep(const Path &Found) const {
  for (size_t At = Found.Steps.size(); At-- > 0;)
    if (SourceLocation Where = Found.Steps[At].Where;
        Where.isValid() &&
        !Diagnostics.getSourceManager().isInSystemHeader(Where))
      return At;
  return Found.Steps.size() - 1;
}

Reports::Line Reports::lineOf(SourceLocation Where) const {
  const SourceManager &Sources = Diagnostics.getSourceManager();
  return {Sources.getFileID(Sources.getExpansionLoc(Where)),
          Sources.getExpansionLineNumber(Where)};
}

void Reports::show(const Path &Found) {
  auto Say = [&](DiagnosticsEngine::Level Level, SourceLocation Where,
                 const std::string &Text) {
    Diagnostics.Report(Where, Diagnostics.getCustomDiagID(Level, "%0")) << Text;
  };
  auto Note = [&](SourceLocation Where, const std::string &Text) {
    if (Where.isValid())
      Say(DiagnosticsEngine::Note, Where, Text);
  };
  size_t Own = lastOwnStep(Found), Last = Found.Steps.size() - 1;
  SourceLocation Where = Found.Steps[Own].Where;
  if (Where.isInvalid() && Found.Block)
    Where = *Found.Block;
  bool IsNew = Blamed.insert(Where).second;
  if (!Shown.insert({Where, Found.Steps[0].Where}).second ||
      (!Found.IsError && (!IsNew || Diagnostics.getIgnoreAllWarnings())))
    return;

  Say(Found.IsError ? DiagnosticsEngine::Error : DiagnosticsEngine::Warning,
      Where,
      Own == Last ? Found.message()
                  : "unsafe call in " + Found.Place + ": '" +
                        Found.Steps[Own].Callee + "' leads to " +
                        (Found.Steps[Last].Callee.empty()
                             ? Found.Why
                             : "'" + Found.Steps[Last].Callee + "', which " +
                                   Found.Why) +
                        Found.advice());
  for (size_t At = Own + 1; At <= Last; ++At)
    Note(Found.Steps[At].Where,
         "'" + Found.Steps[At - 1].Callee + "' " +
             (Found.Steps[At].Callee.empty()
                  ? "has " + Found.Why
                  : "calls '" + Found.Steps[At].Callee + "'") +
             " here");
  for (size_t At = Own; At-- > 0;)
    Note(Found.Steps[At].Where,
         "reached through this call of '" + Found.Steps[At].Callee + "'");
  if (Found.Block)
    Note(*Found.Block, Found.IsError
                           ? "this block may be rolled back"
                           : "no cancel or retry is in sight, so this block "
                             "takes the lock and runs that code once");
}

void Reports::flush() {
  for (const Path &Each : std::exchange(Held, {})) {
    RefusedByFrontEnd.insert(lineOf(Each.Steps[lastOwnStep(Each)].Where));
    KnownCauses.insert(lineOf(Each.Steps.back().Where));
    show(Each);
  }
}

/// Prefix maps may have changed the start of either name.
static size_t sharedComponents(StringRef A, StringRef B) {
  namespace path = llvm::sys::path;
  auto Start = path::rbegin(A);
  return std::distance(
      Start, std::mismatch(Start, path::rend(A), path::rbegin(B), path::rend(B))
                 .first);
}

/// Looks at each line's own idea of where it is, since #line may have moved it.
SourceLocation Reports::locate(const SourcePosition &Where) {
  auto [Known, IsNew] = Located.try_emplace(Where.str());
  if (!IsNew || Where.Line == 0)
    return Known->second;
  SourceManager &Sources = Diagnostics.getSourceManager();
  size_t Best = 0;
  auto Consider = [&](SourceLocation Candidate) {
    PresumedLoc Says = Sources.getPresumedLoc(Candidate);
    if (Says.isInvalid() || Says.getLine() != Where.Line)
      return;
    if (size_t Shared = sharedComponents(Says.getFilename(), Where.File);
        Shared > Best) {
      Best = Shared;
      Known->second = Candidate;
    }
  };
  auto Search = [&](const SrcMgr::SLocEntry &Entry) {
    if (!Entry.isFile())
      return;
    FileID File = Sources.getFileID(
        SourceLocation::getFromRawEncoding(Entry.getOffset()));
    if (Entry.getFile().hasLineDirectives()) {
      for (unsigned Line = 1, Lines = Sources.getSpellingLineNumber(
                                  Sources.getLocForEndOfFile(File));
           Line <= Lines; ++Line)
        Consider(Sources.translateLineCol(File, Line, Where.Column));
    } else if (sharedComponents(Entry.getFile().getName(), Where.File) > Best) {
      Consider(Sources.translateLineCol(File, Where.Line, Where.Column));
    }
  };
  for (unsigned Index = 0; Index < Sources.local_sloc_entry_size(); ++Index)
    Search(Sources.getLocalSLocEntry(Index));
  for (unsigned Index = 0; Index < Sources.loaded_sloc_entry_size(); ++Index)
    Search(Sources.getLoadedSLocEntry(Index));
  return Known->second;
}

void Reports::showFromPass(const UnsafePath &Found) {
  Path Own{{}, Found.Why, Found.Place, Found.IsError};
  for (const UnsafePath::Step &Each : Found.Steps)
    Own.Steps.push_back({locate(Each.Where), Each.Callee});
  if (Found.Block)
    Own.Block = locate(*Found.Block);
  // The front end puts a destructor's call at its variable, and IR at the
  // brace.
  const Path::Step &Last = Own.Steps[lastOwnStep(Own)];
  if (!RefusedByFrontEnd.contains(lineOf(Last.Where)) &&
      !(StringRef(Last.Callee).contains("::~") &&
        KnownCauses.contains(lineOf(Own.Steps.back().Where))))
    show(Own);
}
