# The toolchain file that scripts/cross uses: Debian's cross compiler for the system that
# WEFT_CROSS_PREFIX in the environment names, such as aarch64-linux-gnu, and its emulator.

set(prefix $ENV{WEFT_CROSS_PREFIX})
string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR ${prefix})

if(prefix MATCHES darwin)
  # Without Apple's SDK, this can configure and no more.
  set(CMAKE_SYSTEM_NAME Darwin)
  set(CMAKE_C_COMPILER clang)
  set(CMAKE_C_COMPILER_TARGET ${prefix})
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  set(CMAKE_INSTALL_NAME_TOOL false)
elseif(prefix MATCHES mingw)
  set(CMAKE_SYSTEM_NAME Windows)
  set(CMAKE_C_COMPILER ${prefix}-gcc-posix)
  set(CMAKE_CXX_COMPILER ${prefix}-g++-posix)
  set(CMAKE_CROSSCOMPILING_EMULATOR wine)
else()
  set(CMAKE_SYSTEM_NAME Linux)
  set(CMAKE_C_COMPILER ${prefix}-gcc)
  set(CMAKE_CXX_COMPILER ${prefix}-g++)
  string(REPLACE i686 i386 machine ${CMAKE_SYSTEM_PROCESSOR})
  # The loader must not find this machine's own C library first.
  set(CMAKE_CROSSCOMPILING_EMULATOR qemu-${machine} -L /usr/${prefix} -E LD_LIBRARY_PATH=/usr/${prefix}/lib)
endif()
