// A rollback writes to memory that the block wrote, even if pure code has freed it since.
// The allocator is a pool, so that the damage to its free list can be seen.
// RUN: %{cc} %s -o %t && env TMLOWER_METHOD=lock %t
struct Cell {
  struct Cell *Next;
} Pool[2], *Free = &Pool[1];

__attribute__((transaction_pure)) void release(struct Cell *Old) {
  Old->Next = Free;
  Free = Old;
}

int main(void) {
  atomic {
    Pool[0].Next = &Pool[0];
    release(&Pool[0]);
    __transaction_cancel;
  }
  return Free != &Pool[0] || Free->Next != 0;
}
