// A copy of a stopped process's writable memory.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <sys/types.h>
#include <vector>

class Snapshot {
public:
  explicit Snapshot(pid_t Process);
  /// The process must not have changed its mappings since.
  void restore() const;

private:
  static constexpr uintptr_t PageSize = 4096;
  using Page = std::array<char, PageSize>;

  /// All but the anonymous pages that were never touched, which hold zeros.
  std::vector<uintptr_t> pagesInUse() const;

  pid_t Process;
  std::map<uintptr_t, Page> Pages;
};
