tmlower_library(search tmlower-encoding tmlower-proof Threads::Threads)
