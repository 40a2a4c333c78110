// A program that a user's compiler built, decoded with LLVM's MC layer.
#pragma once

#include "arch/Architecture.h"

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace tmlower::lift {

struct Decoded {
  std::string Text;
  uint64_t Next = 0;
};

/// The code goes into libatomic, which chooses its instructions at run time or
/// takes a lock.
struct LibraryCallError : InputError {
  using InputError::InputError;
};

/// Everything here throws InputError.
class MachineCode {
public:
  /// Compiles and links \p Functions, which must be valid as C and as C++.
  MachineCode(const std::vector<std::string> &Compiler,
              const std::string &Functions);
  ~MachineCode();

  const Architecture *target() const;
  /// What the compiler printed.
  const std::string &messages() const;
  uint64_t addressOf(const std::string &Function) const;
  std::string functionAt(uint64_t Address) const;
  Decoded decode(uint64_t Address) const;
  /// Nothing unless those bytes are in the program and never change.
  std::optional<Int> constantAt(uint64_t Address, unsigned Bytes) const;
  /// The program would not link without libatomic.
  bool needsLibatomic() const;
  /// As the compiler's flags promise.
  bool hasAtomicPairs() const;

private:
  struct Parts;
  std::unique_ptr<Parts> Own;
};

bool loadsThePlugin(const std::vector<std::string> &Compiler);

} // namespace tmlower::lift
