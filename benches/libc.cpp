// What weft_libc.h points a program at, against glibc in the locale C.UTF-8.

#define WEFT_LIBC_NO_REDIRECT
#include <weft_libc.h>

#include "formats.hpp"

#include <clocale>
#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <regex.h>
#include <sstream>

extern "C" {
decltype(regcomp) weft_libc_regcomp;
decltype(regexec) weft_libc_regexec;
decltype(regfree) weft_libc_regfree;
}

namespace {

// Oniguruma, which this program links too, has functions of the same names.
#define IN_GLIBC(name) reinterpret_cast<decltype(&name)>(dlsym(dlopen(LIBC_SO, RTLD_NOW), #name))

template <class Item, class Spread> void add(const std::string &name, const char *format, const std::vector<Item> &items, Spread spread) {
    auto by = [&](auto print) {
        return printing(items, spread, [=](char *out, size_t room, auto... arguments) { return print(out, room, format, arguments...); });
    };
    Family("snprintf", "glibc", 2.5).add(name, items.size(), by(weft_libc_snprintf), by(snprintf));
}

void snprintf_members() {
    auto ints = integers<int>();
    auto english = texts(Language::english, 16);
    auto modest = floats(9);
    add("%d", "%d", ints, OF(x));
    add("%lld", "%lld", integers<long long>(), OF(x));
    add("%08x", "%08x", ints, OF(x));
    add("%-*d", "%-*d", ints, OF(12, x));
    add("%c", "%c", ints, OF(x & 127));
    add("%p", "%p", english, OF(x.data()));
    add("%s", "%s", english, OF(x.data()));
    add("%s of 100 B of Russian", "%s", texts(Language::russian, 100), OF(x.data()));
    add("%-20.*s", "%-20.*s", english, OF(int(x.size()), x.data()));
    add("%.2f", "%.2f", modest, OF(x));
    add("%.14g", "%.14g", floats(18), OF(x));
    add("%Lf", "%Lf", modest, OF(x / 3.0L));
    add("%2$s %1$d", "%2$s %1$d", english, OF(int(x.size()), x.data()));
    add("a date", "%04d-%02d-%02d", integers<unsigned>(), OF(1970 + x % 99, 1 + x % 12, 1 + x % 31));
    add("a log line", LOG_LINE, requests(), OF_REQUEST);
}

void add_search(const char *name, Language language, const char *pattern, int flags, size_t span_count) {
    std::vector<std::string> lines;
    std::istringstream text(real_text(language, 64 << 10));
    for (std::string line; std::getline(text, line);) lines.push_back(line);
    regex_t ours, theirs;
    if (weft_libc_regcomp(&ours, pattern, flags) || IN_GLIBC(regcomp)(&theirs, pattern, flags)) fail(std::string("cannot compile ") + pattern);
    auto by = [&](auto search, const regex_t *regex) {
        return [&lines, span_count, search, regex](auto &results) {
            regmatch_t spans[4];
            for (const std::string &line : lines) {
                int code = search(regex, line.c_str(), span_count, spans, 0);
                results.number(uint64_t(code));
                if (code == 0) results.bytes(spans, span_count * sizeof *spans);
            }
        };
    };
    Family("regexec", "glibc", 10).add(name, lines.size(), by(weft_libc_regexec, &ours), by(IN_GLIBC(regexec), &theirs));
    weft_libc_regfree(&ours);
    IN_GLIBC(regfree)(&theirs);
}

void regexec_members() {
    add_search("a word", Language::english, "which", 0, 1);
    add_search("a word in any case", Language::english, "which", REG_ICASE | REG_NOSUB, 0);
    add_search("one of four words", Language::english, "error|warning|fail(ed|ure)", REG_EXTENDED, 1);
    add_search("a comment or blank line", Language::english, "^[[:space:]]*(#|$)", REG_EXTENDED | REG_NOSUB, 0);
    add_search("a version", Language::english, "([0-9]+)\\.([0-9]+)", REG_EXTENDED, 3);
    add_search("an address", Language::english, "[[:alnum:]._-]+@[[:alnum:].-]+", REG_EXTENDED, 1);
    add_search("two capitalised words", Language::english, "([A-Z][a-z]+) ([A-Z][a-z]+)", REG_EXTENDED, 3);
    add_search("a key and its value", Language::english, "^\\([^:]*\\): *\\(.*\\)$", 0, 3);
    add_search("a doubled letter", Language::english, "\\([a-z]\\)\\1", 0, 2);
    add_search("a Russian word in any case", Language::russian, "котор(ый|ая|ые)", REG_EXTENDED | REG_ICASE, 1);
    add_search("a long Russian word", Language::russian, "[[:alpha:]]{12,}", REG_EXTENDED, 1);
    add_search("a Japanese quotation", Language::japanese, "「([^」]*)」", REG_EXTENDED, 2);
}

} // namespace

BENCH("libc") {
    std::string before = setlocale(LC_ALL, nullptr);
    if (!setlocale(LC_ALL, "C.UTF-8")) fail("the locale C.UTF-8 is not installed");
    snprintf_members();
    regexec_members();
    setlocale(LC_ALL, before.c_str());
}
