// The library functions that a transaction may call, though it sees no body.
#pragma once

#include "llvm/ADT/StringRef.h"

#include <optional>

namespace tmlower {

constexpr char DirectPrefix[] = "__tmlower_direct_";
constexpr char SourcePrefix[] = "__tmlower_source_";

/// How to call one that the runtime does not replace.
struct LibraryRule {
  enum Kind {
    /// It touches no memory of the program, or never returns.
    Harmless,
    /// It only reads, so it can run wherever reads need no barrier.
    Reads,
    /// It throws, or builds an exception.
    RunsAlone,
    /// It reads, and writes only the buffer that is its first argument.
    WritesBuffer,
    /// It destroys an exception object.
    Destroys,
  };

  Kind What;
  /// The argument with the buffer's size; zero for a buffer of two words.
  unsigned SizeArgument = 0;
};

std::optional<LibraryRule> findLibraryRule(llvm::StringRef Symbol);
/// It has a rule, or the runtime replaces it.
bool isSupportedLibraryFunction(llvm::StringRef Symbol, bool Is64Bit);

/// Virtual functions of the library that a transaction may reach.
constexpr const char *LibraryVirtuals[] = {
    "_ZNKSt9exception4whatEv",    "_ZNKSt13bad_exception4whatEv",
    "_ZNKSt11logic_error4whatEv", "_ZNKSt13runtime_error4whatEv",
    "_ZNKSt9bad_alloc4whatEv",    "_ZNKSt8bad_cast4whatEv",
    "_ZNKSt10bad_typeid4whatEv",  "_ZNKSt20bad_array_new_length4whatEv"};

} // namespace tmlower
