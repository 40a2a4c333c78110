// Sends the atomics and copies of whatever is included next to the active
// ModelledMemory.
#pragma once

#include "stm/ShippedRuntime.h"

namespace tmlower::stm {

inline ModelledMemory &memory() { return *ModelledMemory::Active; }

template <typename T> T load(const T *Address, int Order) {
  return memory().models(Address)
             ? T(memory().access({Address, sizeof(T), Order, true}))
             : *Address;
}

template <typename T, typename Value>
void store(T *Address, Value Stored, int Order) {
  if (memory().models(Address))
    memory().access({Address, sizeof(T), Order, false, Word(Stored)});
  else
    *Address = Stored;
}

template <typename T>
T update(T *Address, Word (*Next)(Word, Word), Word Operand, int Order,
         const Word *Expected = nullptr) {
  if (memory().models(Address))
    return T(memory().access(
        {Address, sizeof(T), Order, true, Operand, Next, Expected}));
  T Old = *Address;
  if (!Expected || *Expected == Word(Old))
    *Address = T(Next(Word(Old), Operand));
  return Old;
}

inline Word second(Word, Word New) { return New; }
inline Word sum(Word Old, Word Amount) { return Old + Amount; }
inline Word either(Word Old, Word Bits) { return Old | Bits; }
inline Word both(Word Old, Word Bits) { return Old & Bits; }

template <typename T> bool replace(T *Address, Word Old, Word New, int Order) {
  return Word(update(Address, second, New, Order, &Old)) == Old;
}

/// A plain access of a modelled word is a relaxed one.
inline void copy(void *To, const void *From, Word Bytes) {
  if (Bytes != sizeof(Word)) {
    __builtin_memcpy(To, From, Bytes);
    return;
  }
  store(static_cast<Word *>(To),
        load(static_cast<const Word *>(From), __ATOMIC_RELAXED),
        __ATOMIC_RELAXED);
}

} // namespace tmlower::stm

#define __atomic_load_n tmlower::stm::load
#define __atomic_load(Address, Into, Order)                                    \
  (*(Into) = tmlower::stm::load(Address, Order))
#define __atomic_store_n tmlower::stm::store
#define __atomic_store(Address, From, Order)                                   \
  tmlower::stm::store(Address, *(From), Order)
#define __atomic_exchange_n(Address, New, Order)                               \
  tmlower::stm::update(Address, tmlower::stm::second, New, Order)
#define __atomic_add_fetch(Address, Amount, Order)                             \
  (tmlower::stm::update(Address, tmlower::stm::sum, Amount, Order) + (Amount))
#define __atomic_fetch_or(Address, Bits, Order)                                \
  tmlower::stm::update(Address, tmlower::stm::either, Bits, Order)
#define __atomic_fetch_and(Address, Bits, Order)                               \
  tmlower::stm::update(Address, tmlower::stm::both, Bits, Order)
#define __atomic_compare_exchange_n(Address, Old, New, Weak, Order, Relaxed)   \
  tmlower::stm::replace(Address, *(Old), New, Order)
#define __atomic_thread_fence tmlower::stm::memory().fence
#define __builtin_memcpy tmlower::stm::copy
