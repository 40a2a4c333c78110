# Arm's C/C++ Atomics ABI for 128 bits, with all its alternatives: exclusives,
# FEAT_LSE, FEAT_LSE2, FEAT_LSE128 and FEAT_LRCPC3. It holds under armv8, but
# docs/compilers.md shows a program of 6 events that fails under aarch64.
source: cpp-tm-lb
target: aarch64
load:
  plain:   [ldr]
  relaxed: [[ldxp, stxp, ctrl], [casp], [ldp]]
  acquire: [[ldaxp, stxp, ctrl], [caspa], [ldp, dmb.ishld], [ldiapp]]
  seq_cst: [[ldaxp, stxp, ctrl], [caspa], [ldar, ldp, dmb.ishld], [ldar, ldiapp]]
store:
  plain:   [str]
  relaxed: [[ldxp, stxp, ctrl], [ldp, casp, ctrl], [stp]]
  release: [[ldxp, stlxp, ctrl], [ldp, caspl, ctrl], [dmb.ish, stp], [stilp]]
  seq_cst: [[ldaxp, stlxp, ctrl], [ldp, caspal, ctrl], [dmb.ish, stp, dmb.ish], [stilp]]
rmw:
  relaxed: [[ldxp, stxp, ctrl], [ldp, casp, ctrl], [swpp]]
  acquire: [[ldaxp, stxp, ctrl], [ldp, caspa, ctrl], [swppa]]
  release: [[ldxp, stlxp, ctrl], [ldp, caspl, ctrl], [swppl]]
  acq_rel: [[ldaxp, stlxp, ctrl], [ldp, caspal, ctrl], [swppal]]
  seq_cst: [[ldaxp, stlxp, ctrl], [ldp, caspal, ctrl], [swppal]]
fence:
  acquire: [dmb.ishld]
  release: [[dmb.ishld, dmb.ishst], [dmb.ish]]
  acq_rel: [dmb.ish]
  seq_cst: [dmb.ish]
cas:
  # A pair that the ABI does not list has the code of the next stronger one.
  relaxed/relaxed:
    - {success: [ldxp, stxp, ctrl], failure: [ldxp, stxp, ctrl]}
    - {success: [casp], failure: [casp]}
  relaxed/acquire:
    - {success: [ldaxp, stxp, ctrl], failure: [ldaxp, stxp, ctrl]}
    - {success: [caspa], failure: [caspa]}
  relaxed/seq_cst:
    - {success: [ldaxp, stlxp, ctrl], failure: [ldaxp, stlxp, ctrl]}
    - {success: [caspal], failure: [caspal]}
  acquire/relaxed:
    - {success: [ldaxp, stxp, ctrl], failure: [ldaxp, stxp, ctrl]}
    - {success: [caspa], failure: [caspa]}
  acquire/acquire:
    - {success: [ldaxp, stxp, ctrl], failure: [ldaxp, stxp, ctrl]}
    - {success: [caspa], failure: [caspa]}
  acquire/seq_cst:
    - {success: [ldaxp, stlxp, ctrl], failure: [ldaxp, stlxp, ctrl]}
    - {success: [caspal], failure: [caspal]}
  release/relaxed:
    - {success: [ldxp, stlxp, ctrl], failure: [ldxp, stlxp, ctrl]}
    - {success: [caspl], failure: [caspl]}
  release/acquire:
    - {success: [ldaxp, stlxp, ctrl], failure: [ldaxp, stlxp, ctrl]}
    - {success: [caspal], failure: [caspal]}
  release/seq_cst:
    - {success: [ldaxp, stlxp, ctrl], failure: [ldaxp, stlxp, ctrl]}
    - {success: [caspal], failure: [caspal]}
  acq_rel/relaxed:
    - {success: [ldaxp, stlxp, ctrl], failure: [ldaxp, stlxp, ctrl]}
    - {success: [caspal], failure: [caspal]}
  acq_rel/acquire:
    - {success: [ldaxp, stlxp, ctrl], failure: [ldaxp, stlxp, ctrl]}
    - {success: [caspal], failure: [caspal]}
  acq_rel/seq_cst:
    - {success: [ldaxp, stlxp, ctrl], failure: [ldaxp, stlxp, ctrl]}
    - {success: [caspal], failure: [caspal]}
  seq_cst/relaxed:
    - {success: [ldaxp, stlxp, ctrl], failure: [ldaxp, stlxp, ctrl]}
    - {success: [caspal], failure: [caspal]}
  seq_cst/acquire:
    - {success: [ldaxp, stlxp, ctrl], failure: [ldaxp, stlxp, ctrl]}
    - {success: [caspal], failure: [caspal]}
  seq_cst/seq_cst:
    - {success: [ldaxp, stlxp, ctrl], failure: [ldaxp, stlxp, ctrl]}
    - {success: [caspal], failure: [caspal]}
