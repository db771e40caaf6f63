# The layers, each using only those before it. Our own tools and tests link these objects to reach internal headers.
add_library(pairup_internal OBJECT)
foreach(layer runtime graph io engines verify improve)
  add_subdirectory(${layer})
endforeach()

pairup_set_options(pairup_internal)
set_target_properties(pairup_internal PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(pairup_internal PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pairup_internal
  PUBLIC Threads::Threads TBB::tbb hwy::hwy fmt::fmt FastFloat::fast_float ZLIB::ZLIB pairup_concurrentqueue)

# See the top of that file. At -O0 the linker would swap in instrumented copies of its inline functions.
set_source_files_properties(runtime/arena.cpp PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=thread;-fno-lto")
