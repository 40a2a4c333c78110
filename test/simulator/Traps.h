// Makes a program's transactional instructions trap, even on a processor that
// could run them.
#pragma once

#include <cstdint>
#include <map>
#include <sys/types.h>

/// \p Process is traced, and stopped just after its exec. Returns the eight
/// bytes that stood at each address that now has a ud2.
std::map<uintptr_t, uint64_t> plantTraps(pid_t Process);
