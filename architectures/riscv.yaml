# RV64 with the A, Zabha, Zacas and Zalasr extensions. An access stands for all
# its widths.
name: RISCV
status-depends-on: store
rmw-is-one-event: true
instructions:
  load:          {does: load}
  # herd's lw.aq and sw.rl, which are RCpc.
  load.aq:       {does: load, sets: [Acq]}
  # The psABI's load-acquire and store-release, which are RCsc.
  load.aq.rcsc:  {does: load, sets: [Acq, RCsc]}
  store:         {does: store}
  store.rl:      {does: store, sets: [Rel]}
  store.rl.rcsc: {does: store, sets: [Rel, RCsc]}
  lr.aqrl:       {does: load-exclusive, sets: [AcqRel], covers: [lr.aq, lr.rl], cost: 5}
  lr.aq:         {does: load-exclusive, sets: [Acq]}
  lr.rl:         {does: load-exclusive, sets: [Rel]}
  lr:            {does: load-exclusive}
  sc.aqrl:       {does: store-exclusive, sets: [AcqRel], covers: [sc.aq, sc.rl], cost: 5}
  sc.aq:         {does: store-exclusive, sets: [Acq]}
  sc.rl:         {does: store-exclusive, sets: [Rel]}
  sc:            {does: store-exclusive}
  # These stand for amoswap, amoadd and the rest.
  amo.aqrl:      {does: rmw, sets: [AcqRel], covers: [amo.aq, amo.rl], cost: 8}
  amo.aq:        {does: rmw, sets: [Acq]}
  amo.rl:        {does: rmw, sets: [Rel]}
  amo:           {does: rmw}
  # One that fails only reads, and does not release.
  amocas.aqrl:   {does: rmw, sets: [AcqRel], fails-as: load.aq.rcsc, cost: 8}
  amocas.aq:     {does: rmw, sets: [Acq], fails-as: load.aq.rcsc}
  amocas.rl:     {does: rmw, sets: [Rel], fails-as: load}
  amocas:        {does: rmw, fails-as: load}
  fence.rw.rw:   {does: fence, sets: [Fence.rw.rw], covers: [fence.tso, fence.w.rw, fence.rw.r, fence.rw.w], cost: 6}
  fence.tso:     {does: fence, sets: [Fence.tso], covers: [fence.r.rw, fence.rw.w], cost: 5}
  fence.r.rw:    {does: fence, sets: [Fence.r.rw], covers: [fence.r.r, fence.r.w]}
  fence.rw.w:    {does: fence, sets: [Fence.rw.w], covers: [fence.r.w, fence.w.w]}
  fence.w.rw:    {does: fence, sets: [Fence.w.rw], covers: [fence.w.r, fence.w.w], cost: 6}
  fence.rw.r:    {does: fence, sets: [Fence.rw.r], covers: [fence.r.r, fence.w.r], cost: 6}
  fence.r.r:     {does: fence, sets: [Fence.r.r], cost: 3}
  fence.r.w:     {does: fence, sets: [Fence.r.w], cost: 3}
  fence.w.w:     {does: fence, sets: [Fence.w.w], cost: 3}
  fence.w.r:     {does: fence, sets: [Fence.w.r], cost: 5}
