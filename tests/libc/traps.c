// Calls all that weft_libc.h redirects, as C or as C++, for nm to look at.

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#ifdef __cplusplus
#include <cstdio>
#include <string>
#define STD std::
std::string through_the_library(double number) { return std::to_string(number); }
#else
#define STD
#endif

#include <stdarg.h>
#include <stdio.h>
#ifndef _WIN32
#include <iconv.h>
#include <regex.h>
#include <string.h>
// It is declared only if _GNU_SOURCE came in time.
const char *gnu_only(const char *text) { return strchrnul(text, 'a'); }
#endif

#ifdef LATE
#include <weft_libc.h>
#endif

char buffer[20];

int print(size_t size, char *unknown, const char *format, va_list list) {
    char *made;
    return STD snprintf(buffer, size, "%d%s", 1, format) + STD snprintf(buffer, 10, "%d%s", 1, format) +
           STD snprintf(unknown, size, "%d%s", 1, format) + STD snprintf(NULL, 0, "%d%s", 1, format) +
           STD vsnprintf(buffer, size, format, list) + STD vsnprintf(buffer, 10, format, list) + asprintf(&made, "%d", 1) +
           vasprintf(&made, format, list);
}

size_t others(regex_t *regex, char **bytes, size_t *left) {
    iconv_t converter = iconv_open("a", "b");
    regfree(regex);
    return regerror(regcomp(regex, "a", 0) + regexec(regex, "a", 0, NULL, 0), regex, buffer, sizeof buffer) +
           iconv(converter, bytes, left, bytes + 1, left + 1) + (size_t)iconv_close(converter);
}
