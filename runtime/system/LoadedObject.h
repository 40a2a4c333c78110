// The executable and its libraries, as the loader lists them.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

struct LoadedObject {
  struct Segment {
    enum { Loaded = 1, Dynamic = 2, Notes = 4 };

    uint32_t Type;
#if __SIZEOF_POINTER__ == 8
    uint32_t Flags;
    Word Offset, Address, Physical, FileSize, Size, Alignment;
#else
    Word Offset, Address, Physical, FileSize, Size, Flags, Alignment;
#endif
  };

  const Segment *begin() const { return Segments; }
  const Segment *end() const { return Segments + NumSegments; }

  Word Base;
  const char *Name;
  const Segment *Segments;
  uint16_t NumSegments;
};

/// Meanwhile no object is unmapped, and no other such call runs.
template <typename Work> void withLoaderLocked(Work Run) {
  dl_iterate_phdr(
      [](LoadedObject *, size_t, void *Given) {
        (*static_cast<Work *>(Given))();
        return 1;
      },
      &Run);
}

/// The result has no segments if nothing is loaded at \p Address.
inline LoadedObject objectHolding(const void *Address) {
  struct Search {
    Word Wanted;
    LoadedObject Found;
  } State{Word(Address), {}};
  dl_iterate_phdr(
      [](LoadedObject *Object, size_t, void *Given) {
        auto &Own = *static_cast<Search *>(Given);
        for (const LoadedObject::Segment &Each : *Object)
          if (Each.Type == Each.Loaded &&
              Own.Wanted - Object->Base - Each.Address < Each.Size)
            Own.Found = *Object;
        return int(Own.Found.Segments != nullptr);
      },
      &State);
  return State.Found;
}

} // namespace tmlower::runtime
