# What Clang 19 with the plugin emits for Power with HTM.
# Clang puts no branch after a relaxed load, so load buffering stays possible.
source: cpp-tm-lb
target: power-tm-strict
load:
  plain:   [ld]
  relaxed: [ld]
  acquire: [ld, ctrl, isync]
  seq_cst: [sync, ld, ctrl, isync]
store:
  plain:   [st]
  relaxed: [st]
  release: [lwsync, st]
  seq_cst: [sync, st]
rmw:
  relaxed: [larx, stcx, ctrl]
  acquire: [larx, stcx, ctrl, lwsync]
  release: [lwsync, larx, stcx, ctrl]
  acq_rel: [lwsync, larx, stcx, ctrl, lwsync]
  seq_cst: [sync, larx, stcx, ctrl, lwsync]
fence:
  acquire: [lwsync]
  release: [lwsync]
  acq_rel: [lwsync]
  seq_cst: [sync]
transaction:
  # Atomic operations inside a hardware transaction miscompile at 6 events.
  blocks: atomic
  begin:  [tbegin]
  commit: [tend]
lock:
  # isync would not order the store that takes the lock.
  acquire:   [larx, ctrl, stcx, ctrl, sync]
  release:   [sync, st]
  subscribe: [ld, ctrl]
cas:
  relaxed/relaxed: {success: [larx, ctrl, stcx, ctrl], failure: [larx, ctrl]}
  relaxed/acquire: {success: [larx, ctrl, stcx, ctrl, lwsync], failure: [larx, ctrl, lwsync]}
  relaxed/seq_cst: {success: [sync, larx, ctrl, stcx, ctrl, lwsync], failure: [sync, larx, ctrl, lwsync]}
  acquire/relaxed: {success: [larx, ctrl, stcx, ctrl, lwsync], failure: [larx, ctrl, lwsync]}
  acquire/acquire: {success: [larx, ctrl, stcx, ctrl, lwsync], failure: [larx, ctrl, lwsync]}
  acquire/seq_cst: {success: [sync, larx, ctrl, stcx, ctrl, lwsync], failure: [sync, larx, ctrl, lwsync]}
  release/relaxed: {success: [lwsync, larx, ctrl, stcx, ctrl], failure: [lwsync, larx, ctrl]}
  release/acquire: {success: [lwsync, larx, ctrl, stcx, ctrl, lwsync], failure: [lwsync, larx, ctrl, lwsync]}
  release/seq_cst: {success: [sync, larx, ctrl, stcx, ctrl, lwsync], failure: [sync, larx, ctrl, lwsync]}
  acq_rel/relaxed: {success: [lwsync, larx, ctrl, stcx, ctrl, lwsync], failure: [lwsync, larx, ctrl, lwsync]}
  acq_rel/acquire: {success: [lwsync, larx, ctrl, stcx, ctrl, lwsync], failure: [lwsync, larx, ctrl, lwsync]}
  acq_rel/seq_cst: {success: [sync, larx, ctrl, stcx, ctrl, lwsync], failure: [sync, larx, ctrl, lwsync]}
  seq_cst/relaxed: {success: [sync, larx, ctrl, stcx, ctrl, lwsync], failure: [sync, larx, ctrl, lwsync]}
  seq_cst/acquire: {success: [sync, larx, ctrl, stcx, ctrl, lwsync], failure: [sync, larx, ctrl, lwsync]}
  seq_cst/seq_cst: {success: [sync, larx, ctrl, stcx, ctrl, lwsync], failure: [sync, larx, ctrl, lwsync]}
