if(NOT TMLOWER_Z3 OR NOT TMLOWER_CADICAL)
  message(FATAL_ERROR "tmcheck needs Z3 and CaDiCaL, which 'make packages checker' installs. "
                      "With TMLOWER_CHECKER=OFF the plugin builds without them.")
endif()
tmlower_library(smt tmlower-support ${TMLOWER_Z3} ${TMLOWER_CADICAL})
