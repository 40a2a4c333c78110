# Table A.6 of the 2019 RISC-V manual, which has no fence after a seq_cst store.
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
  seq_cst: [fence.rw.w, store]
rmw:
  relaxed: [[amo], [lr, sc, ctrl]]
  acquire: [[amo.aq], [lr.aq, sc, ctrl]]
  release: [[amo.rl], [lr, sc.rl, ctrl]]
  acq_rel: [[amo.aqrl], [lr.aq, sc.rl, ctrl]]
  seq_cst: [[amo.aqrl], [lr.aqrl, sc.rl, ctrl]]
fence:
  acquire: [fence.r.rw]
  release: [fence.rw.w]
  acq_rel: [fence.tso]
  seq_cst: [fence.rw.rw]
cas:
  relaxed/relaxed: {success: [lr, ctrl, sc, ctrl], failure: [lr, ctrl]}
  relaxed/acquire: {success: [lr.aq, ctrl, sc, ctrl], failure: [lr.aq, ctrl]}
  relaxed/seq_cst: {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
  acquire/relaxed: {success: [lr.aq, ctrl, sc, ctrl], failure: [lr.aq, ctrl]}
  acquire/acquire: {success: [lr.aq, ctrl, sc, ctrl], failure: [lr.aq, ctrl]}
  acquire/seq_cst: {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
  release/relaxed: {success: [lr, ctrl, sc.rl, ctrl], failure: [lr, ctrl]}
  release/acquire: {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
  release/seq_cst: {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
  acq_rel/relaxed: {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
  acq_rel/acquire: {success: [lr.aq, ctrl, sc.rl, ctrl], failure: [lr.aq, ctrl]}
  acq_rel/seq_cst: {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
  seq_cst/relaxed: {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
  seq_cst/acquire: {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
  seq_cst/seq_cst: {success: [lr.aqrl, ctrl, sc.rl, ctrl], failure: [lr.aqrl, ctrl]}
