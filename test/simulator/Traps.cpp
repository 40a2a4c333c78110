#include "Traps.h"

#include <cstdio>
#include <elf.h>
#include <fstream>
#include <stdexcept>
#include <string>
#include <sys/ptrace.h>

/// How far from the addresses in its file the program was loaded.
static uintptr_t loadOffset(const std::string &Folder) {
  Elf64_Ehdr Header{};
  std::ifstream(Folder + "/exe").read((char *)&Header, sizeof Header);
  std::ifstream Vector(Folder + "/auxv");
  for (Elf64_auxv_t Each; Vector.read((char *)&Each, sizeof Each);)
    if (Each.a_type == AT_ENTRY)
      return Each.a_un.a_val - Header.e_entry;
  throw std::runtime_error("cannot find the program's entry");
}

std::map<uintptr_t, uint64_t> plantTraps(pid_t Process) {
  constexpr uint64_t Ud2 = 0x0B0F;
  std::string Folder = "/proc/" + std::to_string(Process);
  uintptr_t Offset = loadOffset(Folder);
  std::string List = "llvm-objdump -d --no-show-raw-insn " + Folder +
                     "/exe | grep -E '\tx(begin|end|abort)'";
  std::FILE *Lines = popen(List.c_str(), "r");
  std::map<uintptr_t, uint64_t> Replaced;
  for (uintptr_t Address; std::fscanf(Lines, "%lx:%*[^\n]", &Address) == 1;) {
    Address += Offset;
    uint64_t Code = ptrace(PTRACE_PEEKTEXT, Process, Address, nullptr);
    ptrace(PTRACE_POKETEXT, Process, Address, (Code >> 16 << 16) | Ud2);
    Replaced[Address] = Code;
  }
  if (pclose(Lines) != 0)
    throw std::runtime_error("found no transactional instruction");
  return Replaced;
}
