# 64-bit Power with HTM. An access stands for all its widths.
name: Power
status-depends-on: load
instructions:
  ld:     {does: load}
  st:     {does: store}
  larx:   {does: load-exclusive}
  stcx:   {does: store-exclusive}
  sync:   {does: fence, sets: [SYNC], covers: [lwsync], cost: 6}
  lwsync: {does: fence, sets: [LWSYNC]}
  isync:  {does: fence, sets: [ISYNC], cost: 2}
  tbegin: {does: begin}
  tend:   {does: commit}
