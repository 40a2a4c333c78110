// All that the checker knows of one language. A file says what a processor's
// instructions are. For a shipped one, a folder here adds its assembly
// language, and no other code asks which one it has been given.
#pragma once

#include "arch/Assembly.h"
#include "arch/Instruction.h"
#include "support/SourceText.h"

#include <span>

namespace tmlower {

struct Architecture {
  /// The name by which a model sees the events that have a tag.
  struct Set {
    std::string Name;
    Tag Members;
    /// Where the file first names it.
    std::optional<SourcePosition> Introduced = {};
  };
  struct Label {
    Tag Of;
    std::string Text;
  };
  /// What a branch on a store-exclusive's status waits for.
  enum class Status { Nothing, Load, Store };

  /// In lower case, it names the shipped file and mapping.
  std::string Name = {};
  /// The first word of its tests and models.
  std::vector<std::string> Titles = {};
  /// The default models of a test, where there are any: without and with
  /// transactions, and for accesses that overlap in part.
  const char *Model = nullptr, *TransactionalModel = nullptr,
             *MixedSizeModel = nullptr;
  /// Checkpoints depend on the order of these.
  std::vector<Set> Sets = {};
  /// Its models see no other architecture's sets, and a search over executions
  /// takes each instruction as it is.
  bool StandsAlone = false;
  /// For pictures of executions.
  std::vector<Label> Labels = {};

  // The rest is for processors alone.
  std::vector<Instruction> Instructions = {};
  Status StatusDependsOn = Status::Nothing;
  /// Its models see a one-instruction read-modify-write as a single event.
  bool RmwIsOneEvent = false;
  /// Tests are run as little-endian, although other tools may differ.
  bool HasEitherByteOrder = false;
  /// A transaction's status after an explicit abort, and after any other. Real
  /// processors say more about the cause.
  Int (*CancelStatus)(Int Code) = [](Int Code) { return 2 * Code + 1; };
  Int ConflictStatus = 2;

  /// One for each title. Tests are written, and machine code is read, in the
  /// last.
  std::vector<Dialect> Dialects = {};
  /// How herd sorts the registers of a final state; by name if equal.
  int (*RegisterRank)(llvm::StringRef) = [](llvm::StringRef Name) {
    return int(Name.size());
  };
  TestSpelling Spelling = {};
  NativeSupport Native = {};
  CompiledCode Compiled = {};

  /// A user's file; nothing for a shipped one.
  std::optional<SourceText> File = {};
  /// The shipped one whose name that file has, and whose models it can use.
  const Architecture *Extends = nullptr;
  /// What stored tests know it by.
  int64_t Number = 0;

  bool isSource() const { return Instructions.empty(); }
  /// These two give null if there is none. The first of several equals wins.
  const Instruction *instruction(Instruction::Kind What, TagSet Tags,
                                 TagSet WriteTags) const;
  const Instruction *instructionNamed(std::string_view Wanted) const;
  /// Whether some instruction of this kind reads with that tag.
  bool has(Instruction::Kind What, Tag With) const;
  bool has(Instruction::Kind What) const;
  /// Equal for two files that say the same.
  std::string structure() const;
  /// What a search's fingerprint needs beyond a shipped name.
  std::string identity() const { return File ? structure() : ""; }
};

/// C++, which the mappings are from.
const Architecture *sourceLanguage();
/// The shipped ones, with the source language first.
std::span<const Architecture *const> allArchitectures();
/// Among those. Null if there is none.
const Architecture *architectureNamed(llvm::StringRef Name);
const Architecture *architectureTitled(llvm::StringRef Title);
const Architecture *architectureOf(const llvm::Triple &Target);

} // namespace tmlower
