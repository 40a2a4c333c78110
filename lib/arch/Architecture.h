// All that the checker knows of one language. Each processor has a folder here
// that fills this in, and no other code asks which one it has been given.
#pragma once

#include "arch/Assembly.h"
#include "arch/Instruction.h"

#include <span>

namespace tmlower {

struct Architecture {
  /// The name by which a model sees the events that have a tag.
  struct Set {
    const char *Name;
    Tag Members;
  };
  struct Label {
    Tag Of;
    const char *Text;
  };
  /// A fence that a search may put between two accesses.
  struct Barrier {
    Tag Kind;
    /// In a litmus test.
    const char *Text;
    /// The other fences that it does all the work of.
    TagSet Subsumes = {};
  };

  /// In lower case, it names the shipped mapping.
  const char *Name;
  /// What --arch calls it.
  const char *Flag;
  /// The first word of its tests and models.
  std::vector<const char *> Titles;
  /// The default models of a test: without and with transactions, and, if there
  /// is one, for accesses that overlap in part.
  const char *Model, *TransactionalModel, *MixedSizeModel = nullptr;
  /// Checkpoints depend on the order of these.
  std::vector<Set> Sets;
  /// For pictures of executions.
  std::vector<Label> Labels;

  // The rest is for processors alone.
  std::vector<Instruction> Instructions = {};
  /// Each before those that it subsumes.
  std::vector<Barrier> Barriers = {};
  /// A branch on a store-exclusive's status waits for the exclusive load.
  bool StatusDependsOnLoad = false;
  /// Tests are run as little-endian, although other tools may differ.
  bool HasEitherByteOrder = false;
  /// A transaction's status after an explicit abort, and after any other. Real
  /// processors say more about the cause.
  Int (*CancelStatus)(Int Code) = nullptr;
  Int ConflictStatus = 0;

  /// One for each title. Tests are written, and machine code is read, in the
  /// last.
  std::vector<Dialect> Dialects = {};
  /// How herd sorts the registers of a final state; by name if equal.
  int (*RegisterRank)(llvm::StringRef) = nullptr;
  TestSpelling Spelling = {};
  NativeSupport Native = {};
  CompiledCode Compiled = {};

  bool isSource() const { return Instructions.empty(); }
  /// Null if no instruction of a mapping is exactly that.
  const Instruction *instruction(Instruction::Kind What, TagSet Tags,
                                 TagSet WriteTags) const;
  /// Whether some instruction of this kind reads with that tag.
  bool has(Instruction::Kind What, Tag With) const;
};

/// C++, which the mappings are from.
const Architecture *sourceLanguage();
/// The source language first.
std::span<const Architecture *const> allArchitectures();
/// Null if there is none.
const Architecture *architectureTitled(llvm::StringRef Title);
const Architecture *architectureOf(const llvm::Triple &Target);

} // namespace tmlower
