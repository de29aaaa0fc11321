/* Points a program's calls of these at weft, with no other change:

       snprintf vsnprintf asprintf vasprintf    regcomp regexec regerror regfree
       iconv_open iconv iconv_close

   Compile with `-include weft_libc.h`, or include it first, and link weft. C's rules hold, in the
   locale C.UTF-8. The manual's page libc.md lists each difference from glibc.

   To call weft_libc_vsnprintf and its kin by name and leave the rest alone, define
   WEFT_LIBC_NO_REDIRECT.

   The symbols are renamed, and not the words, as <cstdio> undefines macros and _FORTIFY_SOURCE calls
   other functions. No system header is included, as that would settle what _GNU_SOURCE means before
   the program has defined it. */

#ifndef WEFT_LIBC_H
#define WEFT_LIBC_H

#ifdef __GNUC__
#define WEFT_LIBC_SIZE_ __SIZE_TYPE__
#define WEFT_LIBC_LIST_ __builtin_va_list
#else
#include <stdarg.h>
#include <stdio.h>
#define WEFT_LIBC_SIZE_ size_t
#define WEFT_LIBC_LIST_ va_list
#endif

#if defined(__clang__)
#define WEFT_LIBC_FORMAT_(at, first) __attribute__((__nothrow__, __format__(__printf__, at, first)))
#elif defined(__GNUC__)
#define WEFT_LIBC_FORMAT_(at, first) __attribute__((__nothrow__, __format__(__gnu_printf__, at, first)))
#else
#define WEFT_LIBC_FORMAT_(at, first)
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* As C's snprintf and vsnprintf. A failure is -1, with errno set, an empty string in the buffer and
   a message in weft_last_error. %n fails with EINVAL. */
WEFT_LIBC_FORMAT_(3, 4) int weft_libc_snprintf(char *, WEFT_LIBC_SIZE_, const char *, ...);
WEFT_LIBC_FORMAT_(3, 0) int weft_libc_vsnprintf(char *, WEFT_LIBC_SIZE_, const char *, WEFT_LIBC_LIST_);

/* As POSIX's asprintf and vasprintf: give the result to free. After a failure it is NULL. */
WEFT_LIBC_FORMAT_(2, 3) int weft_libc_asprintf(char **, const char *, ...);
WEFT_LIBC_FORMAT_(2, 0) int weft_libc_vasprintf(char **, const char *, WEFT_LIBC_LIST_);

/* What _FORTIFY_SOURCE calls. A capacity larger than the buffer is cut down to it. */
WEFT_LIBC_FORMAT_(5, 6) int weft_libc_snprintf_chk(char *, WEFT_LIBC_SIZE_, int, WEFT_LIBC_SIZE_, const char *, ...);
WEFT_LIBC_FORMAT_(5, 0) int weft_libc_vsnprintf_chk(char *, WEFT_LIBC_SIZE_, int, WEFT_LIBC_SIZE_, const char *, WEFT_LIBC_LIST_);
WEFT_LIBC_FORMAT_(3, 4) int weft_libc_asprintf_chk(char **, int, const char *, ...);
WEFT_LIBC_FORMAT_(3, 0) int weft_libc_vasprintf_chk(char **, int, const char *, WEFT_LIBC_LIST_);

/* weft_libc_regcomp, weft_libc_regexec, weft_libc_regerror and weft_libc_regfree take the types and
   constants of the system's <regex.h>. weft.h declares the three for iconv. */

#ifdef __cplusplus
}
#endif

#ifndef WEFT_LIBC_NO_REDIRECT
#ifdef __GNUC__

/* The compiler renames the declarations that follow, and link-time optimisation keeps to that. The
   assembler renames what a header that came earlier has declared. */
#define WEFT_LIBC_QUOTE_(words) #words
#define WEFT_LIBC_TEXT_(words) WEFT_LIBC_QUOTE_(words)
#define WEFT_LIBC_PRAGMA_(words) _Pragma(#words)
#ifdef __APPLE__
#define WEFT_LIBC_RENAME_(name, ours) WEFT_LIBC_PRAGMA_(redefine_extname name _##ours)
#define WEFT_LIBC_ALIAS_(name, ours)
#else
#define WEFT_LIBC_RENAME_(name, ours) WEFT_LIBC_PRAGMA_(redefine_extname name ours)
#define WEFT_LIBC_ALIAS_(name, ours) \
    __asm__(".set " WEFT_LIBC_TEXT_(__USER_LABEL_PREFIX__) #name ", " WEFT_LIBC_TEXT_(__USER_LABEL_PREFIX__) #ours);
#endif

#ifdef __MINGW32__

/* MinGW defines the four in <stdio.h> itself, as calls of these. */
#ifndef __USE_MINGW_ANSI_STDIO
#define __USE_MINGW_ANSI_STDIO 1
#endif
WEFT_LIBC_ALIAS_(__mingw_snprintf, weft_libc_snprintf)
WEFT_LIBC_ALIAS_(__mingw_vsnprintf, weft_libc_vsnprintf)
WEFT_LIBC_ALIAS_(__mingw_asprintf, weft_libc_asprintf)
WEFT_LIBC_ALIAS_(__mingw_vasprintf, weft_libc_vasprintf)
WEFT_LIBC_RENAME_(__mingw_snprintf, weft_libc_snprintf)
WEFT_LIBC_RENAME_(__mingw_vsnprintf, weft_libc_vsnprintf)
WEFT_LIBC_RENAME_(__mingw_asprintf, weft_libc_asprintf)
WEFT_LIBC_RENAME_(__mingw_vasprintf, weft_libc_vasprintf)

#else

#define __builtin___snprintf_chk weft_libc_snprintf_chk
#define __builtin___vsnprintf_chk weft_libc_vsnprintf_chk
WEFT_LIBC_RENAME_(snprintf, weft_libc_snprintf)
WEFT_LIBC_RENAME_(asprintf, weft_libc_asprintf)
WEFT_LIBC_RENAME_(vasprintf, weft_libc_vasprintf)
WEFT_LIBC_RENAME_(__asprintf_chk, weft_libc_asprintf_chk)
WEFT_LIBC_RENAME_(__vasprintf_chk, weft_libc_vasprintf_chk)
#if defined(__clang__) && defined(__OPTIMIZE__) && !defined(__APPLE__)
/* Clang loses the body of a fortified function that is renamed. */
WEFT_LIBC_ALIAS_(vsnprintf, weft_libc_vsnprintf)
#else
WEFT_LIBC_RENAME_(vsnprintf, weft_libc_vsnprintf)
#endif
#ifdef EOF
WEFT_LIBC_ALIAS_(snprintf, weft_libc_snprintf)
WEFT_LIBC_ALIAS_(vsnprintf, weft_libc_vsnprintf)
WEFT_LIBC_ALIAS_(asprintf, weft_libc_asprintf)
WEFT_LIBC_ALIAS_(vasprintf, weft_libc_vasprintf)
WEFT_LIBC_ALIAS_(__snprintf_chk, weft_libc_snprintf_chk)
WEFT_LIBC_ALIAS_(__vsnprintf_chk, weft_libc_vsnprintf_chk)
WEFT_LIBC_ALIAS_(__asprintf_chk, weft_libc_asprintf_chk)
WEFT_LIBC_ALIAS_(__vasprintf_chk, weft_libc_vasprintf_chk)
#endif

#endif

/* Windows has no <regex.h> of its own, and that of another library has another regex_t. */
#ifndef _WIN32
WEFT_LIBC_RENAME_(regcomp, weft_libc_regcomp)
WEFT_LIBC_RENAME_(regexec, weft_libc_regexec)
WEFT_LIBC_RENAME_(regerror, weft_libc_regerror)
WEFT_LIBC_RENAME_(regfree, weft_libc_regfree)
#ifdef REG_EXTENDED
WEFT_LIBC_ALIAS_(regcomp, weft_libc_regcomp)
WEFT_LIBC_ALIAS_(regexec, weft_libc_regexec)
WEFT_LIBC_ALIAS_(regerror, weft_libc_regerror)
WEFT_LIBC_ALIAS_(regfree, weft_libc_regfree)
#endif
#endif

WEFT_LIBC_RENAME_(iconv_open, weft_libc_iconv_open)
WEFT_LIBC_RENAME_(iconv, weft_libc_iconv)
WEFT_LIBC_RENAME_(iconv_close, weft_libc_iconv_close)
WEFT_LIBC_RENAME_(libiconv_open, weft_libc_iconv_open)
WEFT_LIBC_RENAME_(libiconv, weft_libc_iconv)
WEFT_LIBC_RENAME_(libiconv_close, weft_libc_iconv_close)
#ifdef _ICONV_H
WEFT_LIBC_ALIAS_(iconv_open, weft_libc_iconv_open)
WEFT_LIBC_ALIAS_(iconv, weft_libc_iconv)
WEFT_LIBC_ALIAS_(iconv_close, weft_libc_iconv_close)
#endif

#else

/* MSVC has none of the three traps, and no way to rename a symbol. */
#define snprintf weft_libc_snprintf
#define vsnprintf weft_libc_vsnprintf
#define asprintf weft_libc_asprintf
#define vasprintf weft_libc_vasprintf

#endif

/* A program that says `#include <regex.h>` on Windows needs the folder weft/posix on its include path. */
#ifdef _WIN32
#if !__has_include(<regex.h>)
#include "weft/posix/regex.h"
#endif
#if !__has_include(<iconv.h>)
#include "weft/posix/iconv.h"
#endif
#endif

#endif
#endif
