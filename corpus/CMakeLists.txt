# The program behind `make corpus`.

find_package(PkgConfig REQUIRED)
pkg_check_modules(ONIGURUMA REQUIRED IMPORTED_TARGET oniguruma)

set(pcre2 ${PROJECT_BINARY_DIR}/peers/pcre2)
execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/get-pcre2 ${pcre2} COMMAND_ERROR_IS_FATAL ANY)

add_executable(corpus costs.cpp main.cpp subjects.cpp)
target_compile_options(corpus PRIVATE -O2)
target_include_directories(corpus PRIVATE ${PROJECT_SOURCE_DIR}/c-tests/support)
target_include_directories(corpus SYSTEM PRIVATE ${pcre2}/include)
target_link_libraries(corpus PRIVATE weft::weft PkgConfig::ONIGURUMA ${pcre2}/lib/libpcre2-8.a)
