# What Clang 19 emits for RV64GC, which has no transactions.
# Clang puts no branch after a relaxed load, so load buffering stays possible.
source: cpp-tm-lb
target: riscv
load:
  plain:   [load]
  relaxed: [load]
  acquire: [load, fence.r.rw]
  seq_cst: [fence.rw.rw, load, fence.r.rw]
store:
  plain:   [store]
  relaxed: [store]
  release: [fence.rw.w, store]
  seq_cst: [fence.rw.w, store, fence.rw.rw]
rmw:
  relaxed: [amo]
  acquire: [amo.aq]
  release: [amo.rl]
  acq_rel: [amo.aqrl]
  seq_cst: [amo.aqrl]
fence:
  acquire: [fence.r.rw]
  release: [fence.rw.w]
  acq_rel: [fence.tso]
  seq_cst: [fence.rw.rw]
