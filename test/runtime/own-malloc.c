// realloc keeps the contents with an allocator that has no malloc_usable_size,
// also at the very end of its memory, and malloc itself may be a block.
// RUN: each-level %t %{cc} %s
// RUN: each-level %t %{cc} %s -static
#include <string.h>
#include <sys/mman.h>

enum { ArenaBytes = 1 << 22 };
static char *Top;

void *malloc(size_t Bytes) {
  size_t *New;
  synchronized {
    if (!Top) {
      Top = (char *)mmap(0, ArenaBytes + 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) + ArenaBytes;
      mprotect(Top, 4096, PROT_NONE);
    }
    New = (size_t *)(Top -= (Bytes + 31) & -16);
  }
  *New = Bytes;
  return New + 2;
}
void free(void *Memory) { (void)Memory; }
void *calloc(size_t Count, size_t Each) { return memset(malloc(Count * Each), 0, Count * Each); }
void *realloc(void *Old, size_t Bytes) {
  size_t OldBytes = Old ? ((size_t *)Old)[-2] : 0;
  return memcpy(malloc(Bytes), Old, OldBytes < Bytes ? OldBytes : Bytes);
}

char *Text;

int main(void) {
  char *First = Text = strcpy(malloc(8), "kept");
  atomic {
    Text = realloc(Text, 100000);
    Text[0] = 'K';
    __transaction_cancel;
  }
  if (Text != First)
    return 1;
  atomic_cancel { Text = realloc(Text, 100000); }
  atomic { Text = realloc(Text, 64); }
  return strcmp(Text, "kept") != 0;
}
