tmlower_library(arch tmlower-isa)
