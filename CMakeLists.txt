cmake_minimum_required(VERSION 3.25)
# Only fast/ gains enough from -O3 to pay for the longer build.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Flags of a release build")
project(mobvi VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Proven Pareto bounds for stochastic games with several objectives")

option(MOBVI_TESTS "Build the tests" ON)
option(MOBVI_WERROR "Treat compiler warnings as errors" OFF)
option(MOBVI_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(MOBVI_PRECOMPILE "Precompile common headers, which suits clang but not ccache or clang-tidy" OFF)
option(MOBVI_COVERAGE "Count executed lines for lcov" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

foreach(folder reference checks formats fast queries fuzz paper cli)
  add_subdirectory(${folder})
endforeach()
include(cmake/install.cmake)

if(MOBVI_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
