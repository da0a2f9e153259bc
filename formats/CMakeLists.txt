find_package(nlohmann_json REQUIRED)
find_package(pegtl REQUIRED)
mobvi_library(formats)
# The header-only libraries are needed to build, not to use the installed package.
target_link_libraries(mobvi_formats
  PUBLIC mobvi::checks
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> $<BUILD_INTERFACE:taocpp::pegtl> mobvi::mpfr)
