tmlower_library(mapping tmlower-arch)
tmlower_embed(tmlower-mapping mappings)
