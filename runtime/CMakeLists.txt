# The runtime is compiled to bitcode, which the passes link into each module
# that has a transaction. One file serves each word size and byte order; the
# Power triples stand for them because their calling convention says the most.
file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
file(GLOB headers CONFIGURE_DEPENDS *.h */*.h)
set(tools ${LLVM_TOOLS_BINARY_DIR})
set(flags -std=c++20 -ffreestanding -fno-rtti -funwind-tables -fPIC
          -fno-strict-aliasing -fno-vectorize -fno-slp-vectorize
          -fno-unroll-loops -Wall -Wextra -I${PROJECT_SOURCE_DIR})
if(TMLOWER_WERROR)
  list(APPEND flags -Werror)
endif()

# Exceptions pass through these. The rest must not name C++'s unwinder, which a C
# program lacks.
set(throwing Allocation.cpp Exceptions.cpp Rescue.cpp Sorting.cpp)
list(TRANSFORM throwing PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/library/)
set(others ${sources})
list(REMOVE_ITEM others ${throwing})

foreach(triple powerpc64le powerpc64 powerpcle powerpc)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${triple}.bc)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${triple})
  file(MAKE_DIRECTORY ${folder})
  set(parts ${sources})
  list(TRANSFORM parts REPLACE ".*/(.*)\\.cpp" "\\1.bc")
  set(compile ${tools}/clang++ --target=${triple}-linux-gnu ${flags} -O2
              -Xclang -disable-llvm-passes -emit-llvm -c)
  add_custom_command(OUTPUT ${output} DEPENDS ${sources} ${headers}
    WORKING_DIRECTORY ${folder} COMMENT "Building the runtime as ${triple}.bc"
    COMMAND ${compile} ${throwing}
    COMMAND ${compile} -fno-exceptions ${others}
    COMMAND ${tools}/llvm-link ${parts} -o linked.bc
    COMMAND ${tools}/opt -O2 -vectorize-loops=false -vectorize-slp=false
            -disable-loop-unrolling linked.bc -o ${output})
  list(APPEND bitcode ${output})
endforeach()
add_custom_target(tmlower-runtime DEPENDS ${bitcode})
set(TMLOWER_RUNTIME_BITCODE ${bitcode} PARENT_SCOPE)

# Never built: it gives clang-tidy and editors a command for these files.
add_library(tmlower-runtime-sources OBJECT EXCLUDE_FROM_ALL ${sources})
target_compile_options(tmlower-runtime-sources PRIVATE ${flags})
