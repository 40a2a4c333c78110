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
cas:
  relaxed/relaxed:
    - {success: [cas], failure: [cas]}
    - {success: [ldxr, ctrl, stxr, ctrl], failure: [ldxr, ctrl]}
  relaxed/acquire:
    - {success: [casa], failure: [casa]}
    - {success: [ldaxr, ctrl, stxr, ctrl], failure: [ldaxr, ctrl]}
  relaxed/seq_cst:
    - {success: [casal], failure: [casal]}
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
  acquire/relaxed:
    - {success: [casa], failure: [casa]}
    - {success: [ldaxr, ctrl, stxr, ctrl], failure: [ldaxr, ctrl]}
  acquire/acquire:
    - {success: [casa], failure: [casa]}
    - {success: [ldaxr, ctrl, stxr, ctrl], failure: [ldaxr, ctrl]}
  acquire/seq_cst:
    - {success: [casal], failure: [casal]}
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
  release/relaxed:
    - {success: [casl], failure: [casl]}
    - {success: [ldxr, ctrl, stlxr, ctrl], failure: [ldxr, ctrl]}
  release/acquire:
    - {success: [casal], failure: [casal]}
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
  release/seq_cst:
    - {success: [casal], failure: [casal]}
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
  acq_rel/relaxed:
    - {success: [casal], failure: [casal]}
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
  acq_rel/acquire:
    - {success: [casal], failure: [casal]}
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
  acq_rel/seq_cst:
    - {success: [casal], failure: [casal]}
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
  seq_cst/relaxed:
    - {success: [casal], failure: [casal]}
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
  seq_cst/acquire:
    - {success: [casal], failure: [casal]}
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
  seq_cst/seq_cst:
    - {success: [casal], failure: [casal]}
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
