if(TEST ${name}.valgrind)
  set_property(TEST ${name}.valgrind APPEND PROPERTY
    ENVIRONMENT VALGRIND_OPTS=--suppressions=codec_iconv.supp)
  configure_file(codec_iconv.supp codec_iconv.supp COPYONLY)
endif()
