# Flags and helpers that the code folders share.

add_compile_options(-Wall -Wextra -Wshadow)
if(MOBVI_WERROR)
  add_compile_options(-Werror)
endif()
if(MOBVI_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(MOBVI_COVERAGE)
  add_compile_options(--coverage)
  add_link_options(--coverage)
endif()

# Lets the current folder's headers be included as "mobvi/FOLDER/NAME.hpp", as they are once installed.
function(mobvi_expose_headers folder)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/mobvi)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/include/mobvi/${folder} SYMBOLIC)
endfunction()

function(mobvi_precompile target)
  if(MOBVI_PRECOMPILE)
    target_precompile_headers(${target} PRIVATE <algorithm> <chrono> <functional> <map> <memory> <optional> <span>
                              <string> <unordered_map> <vector> <fmt/core.h> <gmpxx.h>)
  endif()
endfunction()

# Makes the target mobvi::FOLDER from the sources in and beneath the current folder, but for the named subfolders.
function(mobvi_library folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  foreach(subfolder ${ARGN})
    list(FILTER sources EXCLUDE REGEX "^${subfolder}/")
  endforeach()
  add_library(mobvi_${folder} STATIC ${sources})
  add_library(mobvi::${folder} ALIAS mobvi_${folder})
  set_target_properties(mobvi_${folder} PROPERTIES
    EXPORT_NAME ${folder} LINKER_LANGUAGE CXX POSITION_INDEPENDENT_CODE ON)
  target_compile_features(mobvi_${folder} PUBLIC cxx_std_20)
  target_compile_options(mobvi_${folder} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  target_include_directories(mobvi_${folder} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(mobvi_${folder} PRIVATE fmt::fmt)
  mobvi_expose_headers(${folder})
  mobvi_precompile(mobvi_${folder})
endfunction()
