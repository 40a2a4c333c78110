format: 1
name: Own-1
status-depends-on: store
instructions:
  a: {does: load, sets: [One, NoRet]}
  b: {does: store}
  c.d: {does: rmw, sets: [X], fails-as: a, covers: [e], cost: 9}
  e: {does: rmw, write-sets: [Two]}
