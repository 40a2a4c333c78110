tmlower_library(arch tmlower-isa)
tmlower_embed(tmlower-arch architectures)
