tmlower_library(mapping tmlower-support)
tmlower_embed(tmlower-mapping mappings)
