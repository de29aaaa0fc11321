/* POSIX's <regex.h> over weft, for Windows. Elsewhere use the system's, with weft_libc.h. */

#ifndef WEFT_POSIX_REGEX_H
#define WEFT_POSIX_REGEX_H

#ifndef _WIN32
#error "weft's regex_t is the system's here: take weft/posix off the include path"
#endif

/* A system header would settle _GNU_SOURCE too early for weft_libc.h. */
#ifdef __GNUC__
typedef __SIZE_TYPE__ weft_regex_size_;
typedef __PTRDIFF_TYPE__ regoff_t;
#else
#include <stddef.h>
typedef size_t weft_regex_size_;
typedef ptrdiff_t regoff_t;
#endif

typedef struct {
    void *weft_reserved[4];
    weft_regex_size_ re_nsub;
} regex_t;

typedef struct {
    regoff_t rm_so, rm_eo;
} regmatch_t;

/* For regcomp. */
#define REG_EXTENDED 1
#define REG_ICASE 2
#define REG_NEWLINE 4
#define REG_NOSUB 8

/* For regexec. */
#define REG_NOTBOL 1
#define REG_NOTEOL 2
#define REG_STARTEND 4

#define REG_NOMATCH 1
#define REG_BADPAT 2
#define REG_ECOLLATE 3
#define REG_ECTYPE 4
#define REG_EESCAPE 5
#define REG_ESUBREG 6
#define REG_EBRACK 7
#define REG_EPAREN 8
#define REG_EBRACE 9
#define REG_BADBR 10
#define REG_ERANGE 11
#define REG_ESPACE 12
#define REG_BADRPT 13

#define regcomp weft_libc_regcomp
#define regexec weft_libc_regexec
#define regerror weft_libc_regerror
#define regfree weft_libc_regfree

#ifdef __cplusplus
extern "C" {
#endif

int regcomp(regex_t *, const char *, int);
int regexec(const regex_t *, const char *, weft_regex_size_, regmatch_t *, int);
weft_regex_size_ regerror(int, const regex_t *, char *, weft_regex_size_);
void regfree(regex_t *);

#ifdef __cplusplus
}
#endif

#endif
