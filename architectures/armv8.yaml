# AArch64 with TME. An access stands for all its widths up to 64 bits.
name: ARMv8
# Pulte et al. 2018.
status-depends-on: nothing
instructions:
  ldr:       {does: load}
  ldar:      {does: load, sets: [A]}
  ldapr:     {does: load, sets: [Q], cost: 2}
  str:       {does: store}
  stlr:      {does: store, sets: [L]}
  ldxr:      {does: load-exclusive}
  ldaxr:     {does: load-exclusive, sets: [A]}
  stxr:      {does: store-exclusive}
  stlxr:     {does: store-exclusive, sets: [L]}
  # These stand for ldadd and its relatives too.
  swp:       {does: rmw}
  swpa:      {does: rmw, read-sets: [A]}
  swpl:      {does: rmw, write-sets: [L]}
  swpal:     {does: rmw, read-sets: [A], write-sets: [L]}
  # The same, loading into the zero register.
  swp.zr:    {does: rmw, read-sets: [NoRet]}
  swpa.zr:   {does: rmw, read-sets: [NoRet, A]}
  swpl.zr:   {does: rmw, read-sets: [NoRet], write-sets: [L]}
  swpal.zr:  {does: rmw, read-sets: [NoRet, A], write-sets: [L]}
  dmb.ish:   {does: fence, sets: [DMB.ISH], covers: [dmb.ishld, dmb.ishst], cost: 6}
  dmb.ishld: {does: fence, sets: [DMB.ISHLD]}
  dmb.ishst: {does: fence, sets: [DMB.ISHST]}
  isb:       {does: fence, sets: [ISB], cost: 2}
  tstart:    {does: begin}
  tcommit:   {does: commit}
