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
cas:
  relaxed/relaxed: {success: [xchg], failure: [xchg]}
  relaxed/acquire: {success: [xchg], failure: [xchg]}
  relaxed/seq_cst: {success: [xchg], failure: [xchg]}
  acquire/relaxed: {success: [xchg], failure: [xchg]}
  acquire/acquire: {success: [xchg], failure: [xchg]}
  acquire/seq_cst: {success: [xchg], failure: [xchg]}
  release/relaxed: {success: [xchg], failure: [xchg]}
  release/acquire: {success: [xchg], failure: [xchg]}
  release/seq_cst: {success: [xchg], failure: [xchg]}
  acq_rel/relaxed: {success: [xchg], failure: [xchg]}
  acq_rel/acquire: {success: [xchg], failure: [xchg]}
  acq_rel/seq_cst: {success: [xchg], failure: [xchg]}
  seq_cst/relaxed: {success: [xchg], failure: [xchg]}
  seq_cst/acquire: {success: [xchg], failure: [xchg]}
  seq_cst/seq_cst: {success: [xchg], failure: [xchg]}
