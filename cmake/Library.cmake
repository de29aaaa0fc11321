# Builds the libraries with Cargo, as the targets weft::weft and weft::static.

find_program(CARGO cargo HINTS $ENV{HOME}/.cargo/bin REQUIRED)
string(REGEX REPLACE "^dev$" debug profile_dir ${WEFT_CARGO_PROFILE})
# A sanitized build names its target, and Cargo then adds a folder for it.
set(built ${WEFT_CARGO_TARGET_DIR}/$ENV{CARGO_BUILD_TARGET}/${profile_dir})
set(lib ${PROJECT_BINARY_DIR}/lib)
set(static_dependencies pthread m dl)
file(MAKE_DIRECTORY ${lib})
file(CREATE_LINK libweft.so.1 ${lib}/libweft.so SYMBOLIC)

# Cargo runs only when one of these changes, so `sudo make install` after `make` needs no Rust.
file(GLOB_RECURSE rust_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*)
list(APPEND rust_sources Cargo.toml Cargo.lock build.rs)

# Packed relocations save a tenth of the shared library, but an older glibc cannot load them.
execute_process(COMMAND getconf GNU_LIBC_VERSION OUTPUT_VARIABLE libc ERROR_QUIET)
set(link_options "")
if(libc MATCHES "^glibc ([0-9.]+)" AND CMAKE_MATCH_1 VERSION_GREATER_EQUAL 2.36)
  set(link_options -Clink-arg=-Wl,-z,pack-relative-relocs)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6 (>= 2.36)")
endif()

# Cargo optimises across crates only when it is not also building the rlib.
add_custom_command(OUTPUT ${lib}/libweft.so.1 ${lib}/libweft.a
  COMMAND ${CMAKE_COMMAND} -E env --unset=MAKEFLAGS --unset=MFLAGS
    ${CARGO} rustc --locked --lib --crate-type cdylib,staticlib
    --profile ${WEFT_CARGO_PROFILE} --target-dir ${WEFT_CARGO_TARGET_DIR} -- --cfg own_std ${link_options}
  COMMAND ${CMAKE_COMMAND} -E copy ${built}/libweft.so ${lib}/libweft.so.1
  COMMAND ${CMAKE_COMMAND} -E env LD=${CMAKE_LINKER} NM=${CMAKE_NM} OBJCOPY=${CMAKE_OBJCOPY} AR=${CMAKE_AR}
    sh scripts/seal-archive ${lib}/libweft.so.1 ${built}/libweft.a ${lib}/libweft.a
  DEPENDS ${rust_sources} scripts/seal-archive
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} COMMENT "Building weft with Cargo" USES_TERMINAL VERBATIM)
add_custom_target(weft_cargo ALL DEPENDS ${lib}/libweft.so.1 ${lib}/libweft.a)

add_library(weft::weft SHARED IMPORTED GLOBAL)
add_dependencies(weft::weft weft_cargo)
set_target_properties(weft::weft PROPERTIES
  IMPORTED_LOCATION ${lib}/libweft.so.1
  IMPORTED_SONAME libweft.so.1
  INTERFACE_INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/include)

add_library(weft::static STATIC IMPORTED GLOBAL)
add_dependencies(weft::static weft_cargo)
set_target_properties(weft::static PROPERTIES
  IMPORTED_LOCATION ${lib}/libweft.a
  INTERFACE_LINK_LIBRARIES "${static_dependencies}"
  INTERFACE_INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/include)
