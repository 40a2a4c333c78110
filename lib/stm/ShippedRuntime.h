// The runtime's own source, compiled a second time over modelled atomics. This
// header includes nothing, since the runtime declares the C library for itself.
#pragma once

namespace tmlower::stm {

using Word = unsigned long;

/// What the runtime runs on. Orders are the __ATOMIC_ constants.
class ModelledMemory {
public:
  /// An address that is not modelled is accessed as it is.
  virtual bool models(const void *Address) const = 0;
  /// An update reads, and stores \p Next of the old value and the operand,
  /// unless \p Expected is given and differs.
  struct Access {
    const void *Address;
    unsigned Bytes;
    int Order;
    bool Reads;
    Word Operand = 0;
    Word (*Next)(Word, Word) = nullptr;
    const Word *Expected = nullptr;
  };
  virtual Word access(Access Made) = 0;
  virtual void fence(int Order) = 0;
  virtual void pause() = 0;
  virtual Word processorClock() = 0;

  static inline thread_local ModelledMemory *Active;

protected:
  ~ModelledMemory() = default;
};

/// A process, as compiled code drives it.
class ModelledProcess {
public:
  enum Step { Runs, Done };
  enum BlockKind { Reads, Writes, Cancels };
  struct Setup {
    /// Blocks use the barriers for ranges, not those for words.
    bool UsesRanges = false;
    bool HasProcessorClock = false;
    /// The method is a modelled word, and so can be switched.
    bool Switches = false;
  };

  explicit ModelledProcess(unsigned NumThreads);
  ModelledProcess(const ModelledProcess &) = delete;
  ~ModelledProcess();

  /// False if there is no such method.
  bool reset(const char *Method, Setup How);
  /// As if every thread had read \p Address in an earlier block, or none.
  void setEarlierReaders(const void *Address, bool AreAll);
  /// The name of a word that threads share; null for all that is private.
  const char *roleOf(const void *Address) const;
  bool isAnnouncementOf(unsigned Thread, const void *Address) const;
  bool isRecordOf(const void *Data, const void *Address) const;

  void switchMethod(unsigned Thread, const char *Method);
  void enter(unsigned Thread, BlockKind Kind, const void *StackTop);
  // These return false if the attempt is abandoned.
  bool becomeIrrevocable(unsigned Thread);
  bool read(unsigned Thread, Word *Address, Word &Seen);
  bool write(unsigned Thread, Word *Address, Word Stored);
  void cancel(unsigned Thread);
  Step leave(unsigned Thread);

private:
  struct Parts;
  Parts *Own;
};

} // namespace tmlower::stm
