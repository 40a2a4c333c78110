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
  # A compare-and-swap that fails only reads.
  cas:       {does: rmw, fails-as: ldr}
  casa:      {does: rmw, read-sets: [A], fails-as: ldar}
  casl:      {does: rmw, write-sets: [L], fails-as: ldr}
  casal:     {does: rmw, read-sets: [A], write-sets: [L], fails-as: ldar}
  cas.zr:    {does: rmw, read-sets: [NoRet], fails-as: ldr.zr}
  casa.zr:   {does: rmw, read-sets: [NoRet, A], fails-as: ldr.zr}
  casl.zr:   {does: rmw, read-sets: [NoRet], write-sets: [L], fails-as: ldr.zr}
  casal.zr:  {does: rmw, read-sets: [NoRet, A], write-sets: [L], fails-as: ldr.zr}
  ldr.zr:    {does: load, sets: [NoRet]}
  # Pairs, each as one access of 128 bits. The first four need FEAT_LSE2 for that.
  ldp:       {does: load}
  ldiapp:    {does: load, sets: [Q], cost: 2}
  stp:       {does: store}
  stilp:     {does: store, sets: [L]}
  ldxp:      {does: load-exclusive}
  ldaxp:     {does: load-exclusive, sets: [A]}
  stxp:      {does: store-exclusive}
  stlxp:     {does: store-exclusive, sets: [L]}
  swpp:      {does: rmw}
  swppa:     {does: rmw, read-sets: [A]}
  swppl:     {does: rmw, write-sets: [L]}
  swppal:    {does: rmw, read-sets: [A], write-sets: [L]}
  casp:      {does: rmw, fails-as: ldr}
  caspa:     {does: rmw, read-sets: [A], fails-as: ldar}
  caspl:     {does: rmw, write-sets: [L], fails-as: ldr}
  caspal:    {does: rmw, read-sets: [A], write-sets: [L], fails-as: ldar}
  dmb.ish:   {does: fence, sets: [DMB.ISH], covers: [dmb.ishld, dmb.ishst], cost: 6}
  dmb.ishld: {does: fence, sets: [DMB.ISHLD]}
  dmb.ishst: {does: fence, sets: [DMB.ISHST]}
  isb:       {does: fence, sets: [ISB], cost: 2}
  tstart:    {does: begin}
  tcommit:   {does: commit}
