# Every C++ file here is part of one program, which calls the shared library. It is linked twice, as
# StringZilla's instructions are chosen when it is compiled. scripts/bench runs both.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(PEERS REQUIRED fmt icu-uc libevent_core glib-2.0 lua5.4 oniguruma tcl8.6)

set(peers ${PROJECT_BINARY_DIR}/peers)
function(fetch script)
  execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/${script} ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()
fetch(get-texts ${peers}/texts)
fetch(get-crate simdutf 0.7.0 ${peers}/simdutf)
fetch(get-crate stringzilla 5.3.2 ${peers}/stringzilla)
fetch(get-pcre2 ${peers}/pcre2)
fetch(get-python-package construct 2.10.70 ${peers}/construct)
fetch(get-rure ${peers}/rure)

add_library(simdutf STATIC ${peers}/simdutf/cpp/simdutf.cpp)
target_compile_options(simdutf PRIVATE -O2 -w)
target_include_directories(simdutf SYSTEM PUBLIC ${peers}/simdutf/cpp)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(groups OBJECT ${sources})
target_compile_options(groups PRIVATE -O2)
target_compile_definitions(groups PRIVATE SZ_DYNAMIC_DISPATCH=1
  SOURCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}" PEERS_DIR="${peers}")
target_include_directories(groups SYSTEM PRIVATE ${peers}/pcre2/include ${peers}/rure/include ${peers}/stringzilla/include ${PEERS_INCLUDE_DIRS})
target_link_libraries(groups PUBLIC weft::weft simdutf ${peers}/pcre2/lib/libpcre2-8.a ${peers}/rure/librure.a ${CMAKE_DL_LIBS} Threads::Threads ${PEERS_LINK_LIBRARIES})
add_dependencies(groups tclweft weft_python)

file(CONFIGURE OUTPUT stringzilla.c CONTENT "#include <stringzilla/stringzilla.h>\n")
function(add_bench name processor)
  add_library(${name}_stringzilla STATIC ${CMAKE_CURRENT_BINARY_DIR}/stringzilla.c)
  target_compile_options(${name}_stringzilla PRIVATE -O2 -w -march=${processor} -DSZ_EXPORT=1 -DSZ_DEBUG=0)
  target_include_directories(${name}_stringzilla PRIVATE ${peers}/stringzilla/include)
  add_executable(${name})
  target_link_libraries(${name} PRIVATE groups ${name}_stringzilla)
endfunction()
add_bench(bench native)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  add_bench(bench_avx2 haswell)
endif()
