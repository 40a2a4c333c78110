# x86-64 with RTM.
name: x86
instructions:
  mov.load:  {does: load}
  mov.store: {does: store}
  # Any locked instruction. A locked cmpxchg that fails writes the old value back.
  xchg:      {does: rmw, sets: [A, X]}
  mfence:    {does: fence, sets: [MFENCE], cost: 6}
  xbegin:    {does: begin}
  xend:      {does: commit}
