/* POSIX's <iconv.h> over weft, for Windows. Elsewhere use the system's, with weft_libc.h. */

#ifndef WEFT_POSIX_ICONV_H
#define WEFT_POSIX_ICONV_H

/* A system header would settle _GNU_SOURCE too early for weft_libc.h. */
#ifdef __GNUC__
typedef __SIZE_TYPE__ weft_iconv_size_;
#else
#include <stddef.h>
typedef size_t weft_iconv_size_;
#endif

typedef void *iconv_t;

#define iconv_open weft_libc_iconv_open
#define iconv weft_libc_iconv
#define iconv_close weft_libc_iconv_close

#ifdef __cplusplus
extern "C" {
#endif

iconv_t iconv_open(const char *, const char *);
weft_iconv_size_ iconv(iconv_t, char **, weft_iconv_size_ *, char **, weft_iconv_size_ *);
int iconv_close(iconv_t);

#ifdef __cplusplus
}
#endif

#endif
