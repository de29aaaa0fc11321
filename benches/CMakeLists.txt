# Every C++ file here is part of one program, which calls the shared library.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(PEERS REQUIRED fmt glib-2.0 libevent_core libpcre2-8 lua5.4 oniguruma tcl8.6)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(bench ${sources})
target_compile_options(bench PRIVATE -O2)
target_compile_definitions(bench PRIVATE SOURCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")
target_include_directories(bench SYSTEM PRIVATE ${PEERS_INCLUDE_DIRS})
target_link_libraries(bench PRIVATE weft::weft Threads::Threads ${PEERS_LINK_LIBRARIES})
add_dependencies(bench tclweft)
