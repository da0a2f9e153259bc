find_package(nlohmann_json REQUIRED)
find_package(pegtl REQUIRED)
mobvi_library(formats prism)
target_link_libraries(mobvi_formats PUBLIC mobvi::checks nlohmann_json::nlohmann_json
                      PRIVATE taocpp::pegtl mobvi::mpfr)
