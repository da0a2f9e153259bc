# The kernel's tests on a copy of kernel.cpp. scripts/mutants configures this folder as a project of its own.
cmake_minimum_required(VERSION 3.25)
project(mobvi_kernel_mutants LANGUAGES CXX)
get_filename_component(root ../../.. ABSOLUTE)
set(MOBVI_BUILD ${root}/build CACHE PATH "A finished build, which supplies all other code")
set(MOBVI_KERNEL ${root}/checks/proofs/kernel.cpp CACHE FILEPATH "The kernel to test")
set(CMAKE_CXX_STANDARD 20)
include(${root}/cmake/dependencies.cmake)
find_package(GTest REQUIRED)

add_executable(test_kernel ${MOBVI_KERNEL} ${root}/tests/proofs/kernel_test.cpp)
target_include_directories(test_kernel PRIVATE ${MOBVI_BUILD}/include ${root})
# So that following a bad index always shows.
target_compile_definitions(test_kernel PRIVATE _GLIBCXX_ASSERTIONS)
foreach(folder formats checks reference)
  target_link_libraries(test_kernel PRIVATE ${MOBVI_BUILD}/${folder}/libmobvi_${folder}.a)
endforeach()
target_link_libraries(test_kernel PRIVATE GTest::gtest_main mobvi::ppl mobvi::mpfr fmt::fmt Threads::Threads)
