#include "Snapshot.h"

#include <cstdio>
#include <fcntl.h>
#include <fstream>
#include <stdexcept>
#include <string>
#include <sys/uio.h>
#include <unistd.h>

std::vector<uintptr_t> Snapshot::pagesInUse() const {
  constexpr uint64_t PresentOrSwapped = uint64_t(3) << 62;
  std::string Folder = "/proc/" + std::to_string(Process), Line;
  std::ifstream Maps(Folder + "/maps");
  int PageMap = open((Folder + "/pagemap").c_str(), O_RDONLY);
  std::vector<uintptr_t> Used;
  while (std::getline(Maps, Line)) {
    unsigned long Start, End, Inode;
    char Rights[5];
    if (std::sscanf(Line.c_str(), "%lx-%lx %4s %*x %*s %lu", &Start, &End,
                    Rights, &Inode) != 4 ||
        Rights[1] != 'w')
      continue;
    std::vector<uint64_t> Entries((End - Start) / PageSize);
    if (pread(PageMap, Entries.data(), Entries.size() * 8,
              Start / PageSize * 8) < 0)
      throw std::runtime_error("cannot read the page map");
    for (size_t I = 0; I < Entries.size(); ++I)
      if (Inode != 0 || (Entries[I] & PresentOrSwapped))
        Used.push_back(Start + I * PageSize);
  }
  close(PageMap);
  return Used;
}

static void transfer(decltype(process_vm_readv) Copy, pid_t Process,
                     uintptr_t Address, const char *Bytes, size_t Size) {
  iovec Local{const_cast<char *>(Bytes), Size},
      Remote{reinterpret_cast<void *>(Address), Size};
  if (Copy(Process, &Local, 1, &Remote, 1, 0) != ssize_t(Size))
    throw std::runtime_error("cannot copy the program's memory");
}

Snapshot::Snapshot(pid_t Process) : Process(Process) {
  for (uintptr_t Address : pagesInUse())
    transfer(process_vm_readv, Process, Address, Pages[Address].data(),
             PageSize);
}

void Snapshot::restore() const {
  static const Page Zeros{};
  for (uintptr_t Address : pagesInUse()) {
    auto Saved = Pages.find(Address);
    transfer(process_vm_writev, Process, Address,
             (Saved == Pages.end() ? Zeros : Saved->second).data(), PageSize);
  }
}
