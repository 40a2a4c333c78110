// Looks up LibraryFunctions.def, for the front end and the passes alike.
#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

namespace tmlower {

/// Before a symbol, these name the runtime's stand-in for it: one that knows of
/// transactions, or one that is instrumented like a user's code.
constexpr char DirectPrefix[] = "__tmlower_direct_";
constexpr char SourcePrefix[] = "__tmlower_source_";

/// What a function touches through one of its arguments, unless that is null.
struct ArgumentRange {
  enum Unit {
    Nothing,
    Bytes,
    Words,
    /// Values of the floating-point type that the function works on.
    Numbers,
    /// Values of time_t, which a timespec and a timeval have two of.
    Times,
    /// A struct tm.
    Calendars,
    /// The object that a C++ reference names.
    Referent,
    /// All up to where the next argument points.
    UpToNext,
    /// All up to where the next argument points, but no more than the digits of
    /// a number.
    Digits
  };

  unsigned Argument = 0;
  Unit In = Nothing;
  unsigned Amount = 1;
  /// The argument that multiplies the amount, or zero.
  unsigned Count = 0;
};

struct LibraryFunction {
  /// What it does besides its Writes.
  enum Effect {
    /// It reads no memory of the program but its Ranges, or never returns.
    Nothing,
    /// It reads, so it can run wherever reads need no barrier.
    Reads,
    /// It throws, or changes the transaction's own state.
    RunsAlone,
    /// It reads, writes at most Size characters at its first argument, and
    /// returns the length that it had to write.
    FillsBuffer,
    /// It reads its first argument as scanf does.
    Scans,
    /// It stores the address of a text from malloc, and returns its length.
    AllocatesText,
    /// It returns a standard string.
    MakesString,
    /// It builds an object that owns a counted handle, such as a message.
    ConstructsOwner,
    AssignsOwner,
    DestroysOwner,
    /// It destroys an object that owns nothing, and need not be called.
    DestroysNothing,
    /// The runtime has a function to call in its place.
    StandIn,
    /// The allocator's functions have stand-ins too. One that Allocates returns
    /// memory that nothing else points at.
    Allocates,
    Manages
  };

  bool hasStandIn() const { return What >= StandIn; }
  /// A replaced allocator may then run blocks. Whatever reads and sets errno
  /// may load a locale, or make a message.
  bool mayAllocate() const {
    return What > Reads || (What == Reads && SetsErrno);
  }
  bool writesArguments() const {
    return What > RunsAlone || Writes[0].In != ArgumentRange::Nothing ||
           SetsSign;
  }
  /// Whether the entry counts even for a C++ function whose body is visible.
  bool overridesBody() const {
    return hasStandIn() || What == Nothing || IsInHeader;
  }

  llvm::StringRef Name;
  Effect What;
  bool SetsErrno = false;
  /// It writes signgam.
  bool SetsSign = false;
  /// Its name is short enough for a program to use for something else.
  bool IsMath = false;
  /// Only recent C libraries have the function, so a program may have its own.
  bool IsRecent = false;
  /// Its body may be visible, and only calls a virtual function of the library.
  bool IsInHeader = false;
  /// It reads the count of a shared_ptr, so plain code has a stand-in too.
  bool ObservesCount = false;
  /// Its buffer, format or string is of wchar_t.
  bool IsWide = false;
  /// Arguments: the buffer's size, a format and a va_list. Zero for none.
  unsigned Size = 0, Format = 0, List = 0;
  ArgumentRange Writes[3] = {};
  /// The function reads these ranges and nothing else, and comes to no harm if
  /// they are garbage.
  ArgumentRange Ranges[2] = {};
  /// The exception class that the function is a member of, if any.
  llvm::StringRef Class = {};
  /// The class whose destructor gives a handle back, and the handle's word.
  llvm::StringRef Owner = {};
  unsigned Handle = 0;
  /// A part of the symbol that tells this function from other overloads.
  llvm::StringRef Mentions = {};
  /// The name of its stand-in, where that is not its symbol.
  llvm::StringRef Replacement = {};
};

llvm::ArrayRef<LibraryFunction> libraryFunctions();
/// Null for a function that a transaction must not call unseen.
const LibraryFunction *findLibraryFunction(llvm::StringRef Symbol,
                                           bool Is64Bit);
/// A C library has second versions of some functions: for Power's IEEE long
/// double, and for a time_t of 64 bits. Gives the names that the first version
/// may have, the likeliest first.
llvm::SmallVector<std::string, 0> usualNames(llvm::StringRef Symbol);
/// Whether \p Name, mangled or not, is of a virtual function by which
/// shared_ptr destroys an object or its control block.
bool destroysShared(llvm::StringRef Name);
/// Whether the symbol is in libc++'s own namespace.
bool isOfLibcxx(llvm::StringRef Symbol);
/// The mangled name of a member of std::\p Class, or of a table of it.
std::string memberSymbol(llvm::StringRef Start, llvm::StringRef Class,
                         llvm::StringRef End, bool InLibcxx = false);

} // namespace tmlower
