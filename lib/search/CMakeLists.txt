tmlower_library(search tmlower-encoding Threads::Threads)
