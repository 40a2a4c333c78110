tmlower_library(cat tmlower-execution)
tmlower_embed(tmlower-cat models)
