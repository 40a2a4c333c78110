// The runtime's own source, compiled a second time over modelled atomics. This
// header includes nothing, since the runtime declares the C library for itself.
#pragma once

namespace tmlower::stm {

using Word = unsigned long;

// What the explorer gives the runtime. Orders are the __ATOMIC_ constants.
bool isModelled(const void *Address);
Word modelLoad(const void *Address, int Order);
void modelStore(void *Address, Word Stored, int Order);
/// Stores \p Next of the old value, unless \p Expected is given and differs.
Word modelUpdate(void *Address, Word (*Next)(Word, Word), Word Operand,
                 const Word *Expected, int Order);
void modelFence(int Order);
void modelPause();

/// A process of two threads, as compiled code drives it.
class ModelledProcess {
public:
  enum Step { Runs, Done };

  ModelledProcess();
  ModelledProcess(const ModelledProcess &) = delete;
  ~ModelledProcess();

  /// False if there is no such method.
  bool reset(const char *Method);
  /// "clock", "lock", "announced" or "record"; null for all that is private.
  const char *roleOf(const void *Address) const;

  void enter(unsigned Thread, bool ReadOnly, const void *StackTop);
  // These return false if the attempt is abandoned.
  bool becomeIrrevocable(unsigned Thread);
  bool read(unsigned Thread, Word *Address, Word &Seen);
  bool write(unsigned Thread, Word *Address, Word Stored);
  Step leave(unsigned Thread);

private:
  struct Parts;
  Parts *Own;
};

} // namespace tmlower::stm
