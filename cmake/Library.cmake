# Builds the libraries with Cargo, as the targets weft::weft and weft::static.

include(${CMAKE_CURRENT_LIST_DIR}/Platform.cmake)

find_program(CARGO cargo HINTS $ENV{HOME}/.cargo/bin $ENV{USERPROFILE}/.cargo/bin NO_CMAKE_FIND_ROOT_PATH REQUIRED)
string(REGEX REPLACE "^dev$" debug profile_dir ${WEFT_CARGO_PROFILE})
set(built ${WEFT_CARGO_TARGET_DIR}/${WEFT_RUST_TARGET}/${profile_dir})
set(lib ${PROJECT_BINARY_DIR}/lib)
file(MAKE_DIRECTORY ${lib})

set(outputs ${lib}/${shared} ${lib}/${static})
set(finish COMMAND ${CMAKE_COMMAND} -E copy ${built}/${static} ${lib})
if(WIN32)
  list(APPEND outputs ${lib}/${import})
  list(APPEND finish COMMAND ${CMAKE_COMMAND} -E copy ${built}/${import} ${lib})
else()
  file(CREATE_LINK ${shared} ${lib}/${import} SYMBOLIC)
endif()
if(NOT WIN32 AND NOT APPLE)
  set(finish COMMAND ${CMAKE_COMMAND} -E env LD=${CMAKE_LINKER} NM=${CMAKE_NM} OBJCOPY=${CMAKE_OBJCOPY} AR=${CMAKE_AR}
    sh scripts/seal-archive ${lib}/${shared} ${built}/${static} ${lib}/${static})
endif()

# Cargo runs only when one of these changes, so `sudo make install` after `make` needs no Rust.
file(GLOB_RECURSE rust_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*)
list(APPEND rust_sources Cargo.toml Cargo.lock build.rs)

# Cargo optimises across crates only when it is not also building the rlib.
add_custom_command(OUTPUT ${outputs}
  COMMAND ${CMAKE_COMMAND} -E env --unset=MAKEFLAGS --unset=MFLAGS
    CC=${CMAKE_C_COMPILER} AR=${CMAKE_AR} $<$<BOOL:${CMAKE_SYSROOT}>:TARGET_CFLAGS=--sysroot=${CMAKE_SYSROOT}>
    ${CARGO} rustc --locked --lib --crate-type cdylib,staticlib $<$<BOOL:${WEFT_RUST_TARGET}>:--target=${WEFT_RUST_TARGET}>
    --profile ${WEFT_CARGO_PROFILE} --target-dir ${WEFT_CARGO_TARGET_DIR} -- --cfg own_std ${link_options}
  COMMAND ${CMAKE_COMMAND} -E copy ${built}/${cargo_shared} ${lib}/${shared}
  ${finish}
  DEPENDS ${rust_sources} scripts/seal-archive
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} COMMENT "Building weft with Cargo" USES_TERMINAL VERBATIM COMMAND_EXPAND_LISTS)
add_custom_target(weft_cargo ALL DEPENDS ${outputs})

add_library(weft::weft SHARED IMPORTED GLOBAL)
add_dependencies(weft::weft weft_cargo)
set_target_properties(weft::weft PROPERTIES
  IMPORTED_LOCATION ${lib}/${shared}
  IMPORTED_IMPLIB ${lib}/${import}
  IMPORTED_SONAME "${soname}"
  INTERFACE_INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/include)

add_library(weft::static STATIC IMPORTED GLOBAL)
add_dependencies(weft::static weft_cargo)
set_target_properties(weft::static PROPERTIES
  IMPORTED_LOCATION ${lib}/${static}
  INTERFACE_LINK_LIBRARIES "${static_dependencies}"
  INTERFACE_INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/include)
