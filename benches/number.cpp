// Parsing numbers, each from a field of its own.

#include "string.hpp"

#include <cmath>

namespace {

template <class Make> std::vector<std::string> spelled(const char *format, Make make) {
    std::mt19937_64 random(3);
    std::vector<std::string> fields;
    for (char text[64]; fields.size() < 20000; fields.push_back(text)) snprintf(text, sizeof text, format, make(random));
    return fields;
}

void integers(const std::string &member, int base, const std::vector<std::string> &fields) {
    Family("parse an integer", "strtoll", 3).add(member, fields.size(), for_each_of(fields, [base](const std::string &field, auto &results) {
        int64_t value;
        size_t used;
        ok(weft_parse_int(slice(field), uint32_t(base), 0, &value, &used));
        results.number(uint64_t(value) + used);
    }), for_each_of(fields, [base](const std::string &field, auto &results) {
        char *end;
        long long value = strtoll(field.c_str(), &end, base);
        results.number(uint64_t(value) + size_t(end - field.c_str()));
    }));
}

uint64_t bits_of(double value) {
    uint64_t bits;
    return memcpy(&bits, &value, sizeof bits), bits;
}

void floats(const std::string &member, const std::vector<std::string> &fields) {
    Family("parse a float", "strtod", 3).add(member, fields.size(), for_each_of(fields, [](const std::string &field, auto &results) {
        double value;
        size_t used;
        ok(weft_parse_float(slice(field), 0, &value, &used));
        results.number(bits_of(value) + used);
    }), for_each_of(fields, [](const std::string &field, auto &results) {
        char *end;
        double value = strtod(field.c_str(), &end);
        results.number(bits_of(value) + size_t(end - field.c_str()));
    }));
}

} // namespace

BENCH("number") {
    auto below = [](unsigned long long bound) { return [=](auto &random) { return random() % bound; }; };
    integers("below 100", 10, spelled("%llu", below(100)));
    integers("below 100,000", 10, spelled("%llu", below(100000)));
    integers("32 bits, signed", 10, spelled("%d", [](auto &random) { return int(random()); }));
    integers("63 bits", 10, spelled("%llu", below(1ull << 63)));
    integers("any length", 10, spelled("%lld", [](auto &random) { return static_cast<long long>(random()) >> random() % 64; }));
    integers("32 bits in hex", 16, spelled("%llx", below(1ull << 32)));

    auto up_to = [](double bound) { return [=](auto &random) { return std::uniform_real_distribution(-bound, bound)(random); }; };
    floats("whole", spelled("%.0f", up_to(10000)));
    floats("prices", spelled("%.2f", up_to(1000)));
    floats("coordinates", spelled("%.6f", up_to(180)));
    floats("17 digits", spelled("%.17g", up_to(1)));
    floats("with exponents", spelled("%e", [&](auto &random) { return exp(up_to(600)(random)); }));
    floats("25 digits", spelled("%.25g", up_to(1000)));
}
