# The libraries under reference/ and checks/. The installed CMake package reads this file too.

# GMP, MPFR and PPL ship no CMake package of their own.
function(mobvi_import name header)
  if(NOT TARGET mobvi::${name})
    find_path(MOBVI_${name}_INCLUDE ${header} REQUIRED)
    find_library(MOBVI_${name}_LIBRARY ${name} REQUIRED)
    add_library(mobvi::${name} UNKNOWN IMPORTED)
    set_target_properties(mobvi::${name} PROPERTIES
      IMPORTED_LOCATION ${MOBVI_${name}_LIBRARY}
      INTERFACE_INCLUDE_DIRECTORIES ${MOBVI_${name}_INCLUDE}
      INTERFACE_LINK_LIBRARIES "${ARGN}")
  endif()
endfunction()

mobvi_import(gmp gmp.h)
mobvi_import(gmpxx gmpxx.h mobvi::gmp)
mobvi_import(mpfr mpfr.h mobvi::gmp)
mobvi_import(ppl ppl.hh mobvi::gmpxx)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
