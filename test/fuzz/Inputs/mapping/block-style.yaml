---
format: 1
source: "cpp-tm"
target: 'x86-tm'
load: {plain: [MOV.LOAD], relaxed: [mov.load], acquire: [[mov.load], [xchg]], seq_cst: [mov.load]}
store: {plain: [mov.store], relaxed: [mov.store], release: [mov.store], seq_cst: [xchg]}
rmw: {relaxed: [xchg], acquire: [xchg], release: [xchg], acq_rel: [xchg], seq_cst: [xchg]}
fence:
  acquire: []
  release: []
  acq_rel: []
  seq_cst:
    - mfence
