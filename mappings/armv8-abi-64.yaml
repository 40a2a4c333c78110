# Arm's C/C++ Atomics ABI for 8 to 64 bits, with all its alternatives.
source: cpp-tm-lb
target: aarch64
load:
  plain:   [ldr]
  relaxed: [ldr]
  acquire: [[ldar], [ldapr]]
  seq_cst: [ldar]
store:
  plain:   [str]
  relaxed: [str]
  release: [stlr]
  seq_cst: [stlr]
rmw:
  relaxed: [[ldxr, stxr, ctrl], [swp]]
  acquire: [[ldaxr, stxr, ctrl], [swpa]]
  release: [[ldxr, stlxr, ctrl], [swpl]]
  acq_rel: [[ldaxr, stlxr, ctrl], [swpal]]
  seq_cst: [[ldaxr, stlxr, ctrl], [swpal]]
fence:
  acquire: [dmb.ishld]
  release: [[dmb.ishld, dmb.ishst], [dmb.ish]]
  acq_rel: [dmb.ish]
  seq_cst: [dmb.ish]
cas:
  # A pair that the ABI does not list has the code of the next stronger one.
  relaxed/relaxed:
    - {success: [ldxr, ctrl, stxr, ctrl], failure: [ldxr, ctrl]}
    - {success: [cas], failure: [cas]}
  relaxed/acquire:
    - {success: [ldaxr, ctrl, stxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casa], failure: [casa]}
  relaxed/seq_cst:
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casal], failure: [casal]}
  acquire/relaxed:
    - {success: [ldaxr, ctrl, stxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casa], failure: [casa]}
  acquire/acquire:
    - {success: [ldaxr, ctrl, stxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casa], failure: [casa]}
  acquire/seq_cst:
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casal], failure: [casal]}
  release/relaxed:
    - {success: [ldxr, ctrl, stlxr, ctrl], failure: [ldxr, ctrl]}
    - {success: [casl], failure: [casl]}
  release/acquire:
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casal], failure: [casal]}
  release/seq_cst:
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casal], failure: [casal]}
  acq_rel/relaxed:
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casal], failure: [casal]}
  acq_rel/acquire:
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casal], failure: [casal]}
  acq_rel/seq_cst:
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casal], failure: [casal]}
  seq_cst/relaxed:
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casal], failure: [casal]}
  seq_cst/acquire:
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casal], failure: [casal]}
  seq_cst/seq_cst:
    - {success: [ldaxr, ctrl, stlxr, ctrl], failure: [ldaxr, ctrl]}
    - {success: [casal], failure: [casal]}
