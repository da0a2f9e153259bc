# libFuzzer targets for the parsers. `run` configures this folder as a project of its own, with clang.
cmake_minimum_required(VERSION 3.25)
set(targets explicit json claim prism_model prism_properties proof strategy)

if(TARGET mobvi::formats)
  # Inside the main project they are only compiled, so that they keep up with the code that they call.
  list(TRANSFORM targets APPEND .cpp)
  add_library(parser_fuzz_targets OBJECT harness.cpp ${targets})
  target_link_libraries(parser_fuzz_targets PRIVATE mobvi::queries)
  return()
endif()

project(mobvi_parser_fuzz LANGUAGES CXX)
get_filename_component(root ../.. ABSOLUTE)
set(MOBVI_BUILD ${root}/build CACHE PATH "A finished build, which supplies all code that is no parser")
set(CMAKE_CXX_STANDARD 20)
include(${root}/cmake/dependencies.cmake)
add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS
                    -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/formats/*.cpp)
list(FILTER sources EXCLUDE REGEX "/(pictures/.*|result_json|set_json|json_text|trace|output_file)\\.cpp$")
list(APPEND sources ${root}/checks/proofs/exact.cpp ${root}/checks/proofs/kernel.cpp ${root}/queries/follow.cpp
     ${root}/queries/strategy_json.cpp)
add_library(parsers STATIC harness.cpp ${sources})
target_include_directories(parsers PUBLIC ${MOBVI_BUILD}/include)
foreach(folder queries formats checks reference)
  target_link_libraries(parsers PUBLIC ${MOBVI_BUILD}/${folder}/libmobvi_${folder}.a)
endforeach()
target_link_libraries(parsers PUBLIC mobvi::ppl mobvi::mpfr fmt::fmt Threads::Threads)

foreach(target ${targets})
  add_executable(${target} ${target}.cpp)
  target_link_libraries(${target} PRIVATE parsers -fsanitize=fuzzer,address,undefined)
endforeach()
