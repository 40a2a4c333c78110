architecture: ring.arch
source: rc11
target: whole.cat
load: {plain: [get], relaxed: [get], acquire: [get], seq_cst: [get]}
store: {plain: [put], relaxed: [put], release: [put], seq_cst: [put]}
rmw: {relaxed: [trade], acquire: [trade], release: [trade], acq_rel: [trade], seq_cst: [trade]}
fence: {acquire: [], release: [], acq_rel: [], seq_cst: []}
