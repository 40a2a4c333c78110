// The small programs that a software TM is checked with.
#pragma once

#include "litmus/Test.h"

#include <array>

namespace tmlower::stm {

/// One block, and one access before or after it.
struct ClientThread {
  /// Blocks use x and y. Outside them y is plain, and z is a relaxed atomic.
  enum Location { X, Y, Z };
  /// On what the block's first access read.
  enum Guard { Always, IfZero, IfNonZero };
  struct Access {
    bool Writes;
    Location Where;
    Guard When = Always;
  };

  std::vector<Access> Block;
  Access Outside;
  bool OutsideFirst;

  /// Its registers are those of the block's accesses, and then Outside's.
  static constexpr unsigned NumRegisters = 3, OutsideRegister = 2;
  static unsigned storedBy(unsigned Thread, unsigned Register) {
    return 1 + Thread * NumRegisters + Register;
  }
};

struct Client {
  std::array<ClientThread, 2> Threads;
  /// What else the first thread does. Unsafe code takes the lock.
  enum Twist { None, GoesIrrevocable, Cancels, SwitchesFirst } Also = None;
  /// The method that it switches to.
  const char *NextMethod = nullptr;

  /// Its final states show all registers, and then x, y and z. A cancelled
  /// write has no effect, but it can race.
  litmus::Test asTest(bool KeepsCancelledWrites) const;
  /// It has no twist, and passes no message through z.
  bool isBasic() const;
  std::string str() const;
};

/// With \p SharesData, a block's data is also accessed outside it.
std::vector<Client> allClients(unsigned AccessesPerBlock, bool SharesData,
                               const std::vector<const char *> &NextMethods);

} // namespace tmlower::stm
