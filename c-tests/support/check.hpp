// Additions to the harness for the C++ tests.

#ifndef CHECK_HPP
#define CHECK_HPP

#include "check.h"

#include <weft.hpp>

using namespace std::literals;

#define CHECK_VIEW(actual, literal) CHECK_TEXT(weft::slice(actual), literal)
// The statement throws a weft::Error with `status`, whose message holds `words`.
#define CHECK_THROWS(status, words, ...) CHECK(throws([&] { __VA_ARGS__; }, status, words))

template <class Work> bool throws(Work work, weft_status status, const char *words) {
    try {
        work();
    } catch (const weft::Error &error) {
        if (error.status() == status && strstr(error.what(), words)) return true;
        fprintf(stderr, "threw %s \"%s\"\n", weft_status_name(error.status()), error.what());
    }
    return false;
}

// An exception that is not weft's.
struct Foreign {
    int code;
};

template <class Work> int foreign_code(Work work) {
    try {
        work();
    } catch (const Foreign &foreign) {
        return foreign.code;
    }
    return 0;
}

// Each item, with a bar after it.
template <class Range> std::string listed(Range &&items) {
    std::string text;
    for (auto item : items) text += weft::format("%s|", item);
    return text;
}

#endif
