# What Clang 19 with the plugin emits for x86-64 with RTM.
source: cpp-tm
target: x86-tm
load:
  plain:   [mov.load]
  relaxed: [mov.load]
  acquire: [mov.load]
  seq_cst: [mov.load]
store:
  plain:   [mov.store]
  relaxed: [mov.store]
  release: [mov.store]
  seq_cst: [xchg]
rmw:
  relaxed: [xchg]
  acquire: [xchg]
  release: [xchg]
  acq_rel: [xchg]
  seq_cst: [xchg]
fence:
  acquire: []
  release: []
  acq_rel: []
  seq_cst: [mfence]
transaction:
  begin:  [xbegin]
  commit: [xend]
lock:
  acquire:   [mov.load, ctrl, xchg, ctrl]
  release:   [mov.store]
  subscribe: [mov.load, ctrl]
