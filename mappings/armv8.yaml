# What Clang 19 with the plugin emits for ARMv8 with TME.
# Clang puts no branch after a relaxed load, so load buffering stays possible.
source: cpp-tm-lb
target: armv8-tm
load:
  plain:   [ldr]
  relaxed: [ldr]
  acquire: [ldar]
  seq_cst: [ldar]
store:
  plain:   [str]
  relaxed: [str]
  release: [stlr]
  seq_cst: [stlr]
rmw:
  # Outline atomics choose between LSE and exclusives at run time.
  relaxed: [[swp], [ldxr, stxr, ctrl]]
  acquire: [[swpa], [ldaxr, stxr, ctrl]]
  release: [[swpl], [ldxr, stlxr, ctrl]]
  acq_rel: [[swpal], [ldaxr, stlxr, ctrl]]
  seq_cst: [[swpal], [ldaxr, stlxr, ctrl]]
fence:
  acquire: [dmb.ishld]
  release: [dmb.ish]
  acq_rel: [dmb.ish]
  seq_cst: [dmb.ish]
transaction:
  begin:  [tstart]
  commit: [tcommit]
lock:
  # Without the barrier, the section could start before the lock looks taken.
  acquire:   [ldaxr, ctrl, stxr, ctrl, dmb.ish]
  release:   [stlr]
  subscribe: [ldr, ctrl]
