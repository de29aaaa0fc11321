// What the benchmarks of layouts share.

#pragma once

#include "bench.hpp"

// Hand-written C, for a big-endian number: an inlined load or store, and a byte swap.
template <class Number> Number load(const void *bytes) {
    Number number;
    memcpy(&number, bytes, sizeof number);
    if constexpr (sizeof number == 2) return Number(__builtin_bswap16(uint16_t(number)));
    if constexpr (sizeof number == 4) return Number(__builtin_bswap32(uint32_t(number)));
    if constexpr (sizeof number == 8) return Number(__builtin_bswap64(uint64_t(number)));
    return number;
}

template <class Number> void store(void *bytes, Number number) {
    number = load<Number>(&number);
    memcpy(bytes, &number, sizeof number);
}

inline weft_layout *compile(const char *spec, uint32_t dialect) {
    weft_layout *layout;
    ok(weft_layout_new(weft_text(spec), dialect, &layout));
    return layout;
}

inline std::string noise(size_t len, std::mt19937 &random) {
    std::string bytes(len, 0);
    for (char &byte : bytes) byte = char(random());
    return bytes;
}

// The results are in memory either way, so only the check spends time reading them back.
template <class Results> constexpr bool checking = std::is_same_v<Results, Transcript &>;
