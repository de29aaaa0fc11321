include(${CMAKE_CURRENT_SOURCE_DIR}/codec_iconv.cmake)
