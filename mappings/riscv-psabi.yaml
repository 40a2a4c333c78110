# The atomics mappings of the RISC-V psABI for RVWMO, with all their alternatives.
# Its note 3 marks those that Table A.6 cannot be mixed with: load.aq.rcsc and
# lr.aq for seq_cst, and an amocas with no fence that fails as seq_cst.
source: cpp-tm-lb
target: riscv
load:
  plain:   [load]
  relaxed: [load]
  acquire: [[load, fence.r.rw], [load.aq.rcsc], [load.aq]]
  seq_cst: [[fence.rw.rw, load, fence.r.rw], [load.aq.rcsc]]
store:
  plain:   [store]
  relaxed: [store]
  release: [[fence.rw.w, store], [store.rl.rcsc], [store.rl]]
  seq_cst: [[fence.rw.w, store, fence.rw.rw], [amo.rl], [store.rl.rcsc]]
rmw:
  relaxed: [[amo], [lr, sc, ctrl]]
  acquire: [[amo.aq], [lr.aq, sc, ctrl]]
  release: [[amo.rl], [lr, sc.rl, ctrl]]
  acq_rel: [[amo.aqrl], [lr.aq, sc.rl, ctrl]]
  seq_cst: [[amo.aqrl], [lr.aqrl, sc.rl, ctrl], [lr.aq, sc.rl, ctrl]]
fence:
  acquire: [fence.r.rw]
  release: [fence.rw.w]
  acq_rel: [fence.tso]
  seq_cst: [fence.rw.rw]
cas:
  relaxed/relaxed:
    - {success: [lr, ctrl, sc, ctrl], failure: [lr, ctrl]}
    - {success: [amocas], failure: [amocas]}
  relaxed/acquire:
    - {success: [lr.aq, ctrl, sc, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aq], failure: [amocas.aq]}
  relaxed/seq_cst:
    - {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
    - {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aqrl], failure: [amocas.aqrl]}
    - {success: [fence.rw.rw, amocas.aqrl], failure: [fence.rw.rw, amocas.aqrl]}
  acquire/relaxed:
    - {success: [lr.aq, ctrl, sc, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aq], failure: [amocas.aq]}
  acquire/acquire:
    - {success: [lr.aq, ctrl, sc, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aq], failure: [amocas.aq]}
  acquire/seq_cst:
    - {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
    - {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aqrl], failure: [amocas.aqrl]}
    - {success: [fence.rw.rw, amocas.aqrl], failure: [fence.rw.rw, amocas.aqrl]}
  release/relaxed:
    - {success: [lr, ctrl, sc.rl, ctrl], failure: [lr, ctrl]}
    - {success: [amocas.rl], failure: [amocas.rl]}
  release/acquire:
    - {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aqrl], failure: [amocas.aqrl]}
  release/seq_cst:
    - {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
    - {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aqrl], failure: [amocas.aqrl]}
    - {success: [fence.rw.rw, amocas.aqrl], failure: [fence.rw.rw, amocas.aqrl]}
  acq_rel/relaxed:
    - {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aqrl], failure: [amocas.aqrl]}
  acq_rel/acquire:
    - {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aqrl], failure: [amocas.aqrl]}
  acq_rel/seq_cst:
    - {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
    - {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aqrl], failure: [amocas.aqrl]}
    - {success: [fence.rw.rw, amocas.aqrl], failure: [fence.rw.rw, amocas.aqrl]}
  seq_cst/relaxed:
    - {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
    - {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aqrl], failure: [amocas.aqrl]}
  seq_cst/acquire:
    - {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
    - {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aqrl], failure: [amocas.aqrl]}
  seq_cst/seq_cst:
    - {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
    - {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
    - {success: [amocas.aqrl], failure: [amocas.aqrl]}
    - {success: [fence.rw.rw, amocas.aqrl], failure: [fence.rw.rw, amocas.aqrl]}
