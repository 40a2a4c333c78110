// Looks up LibraryFunctions.def, for the front end and the passes alike.
#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

namespace tmlower {

/// Before a symbol, these name the runtime's stand-in for it: one that knows of
/// transactions, or one that is instrumented like a user's code.
constexpr char DirectPrefix[] = "__tmlower_direct_";
constexpr char SourcePrefix[] = "__tmlower_source_";

struct LibraryFunction {
  enum Effect {
    /// It touches no memory of the program, or never returns.
    Nothing,
    /// It only reads, so it can run wherever reads need no barrier.
    Reads,
    /// It throws, or changes the transaction's own state.
    RunsAlone,
    /// It reads, and writes the first Words of its object.
    WritesObject,
    /// It reads, and says where it stopped through its second argument.
    Parses,
    /// It reads, writes at most Size bytes at its first argument, and returns
    /// the length that it had to write.
    FillsBuffer,
    /// It builds an exception object that owns a message.
    ConstructsMessage,
    DestroysMessage,
    /// It destroys an object that owns nothing, and need not be called.
    DestroysNothing,
    /// The runtime has a function to call in its place.
    StandIn,
    /// So it has for these two, which belong to the allocator. The first
    /// returns
    /// memory that nothing else points at.
    Allocates,
    Manages
  };

  bool hasStandIn() const { return What >= StandIn; }

  llvm::StringRef Name;
  Effect What;
  bool SetsErrno = false;
  /// Its name is short enough for a program to use for something else.
  bool IsMath = false;
  /// Arguments: the buffer's size, a printf format and a va_list. Zero for
  /// none.
  unsigned Size = 0, Format = 0, List = 0;
  unsigned Words = 0;
  /// For the members of an exception class: it, and the base with the message.
  llvm::StringRef Class = {}, MessageClass = {};
};

llvm::ArrayRef<LibraryFunction> libraryFunctions();
/// Null for a function that a transaction must not call unseen.
const LibraryFunction *findLibraryFunction(llvm::StringRef Symbol,
                                           bool Is64Bit);
/// The mangled name of a member of std::\p Class, or of a table of it.
std::string memberSymbol(llvm::StringRef Start, llvm::StringRef Class,
                         llvm::StringRef End);

} // namespace tmlower
