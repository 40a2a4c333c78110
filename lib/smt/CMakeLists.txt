find_library(TMLOWER_Z3 z3 REQUIRED)
find_library(TMLOWER_CADICAL cadical REQUIRED)
tmlower_library(smt tmlower-support ${TMLOWER_Z3} ${TMLOWER_CADICAL})
