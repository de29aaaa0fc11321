// Formatting into a buffer, against glibc, {fmt}, stb_sprintf and std::to_chars.

#include "bench.hpp"

#include <charconv>
#include <cmath>

// Inline, so that {fmt} runs at its best.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

#define STB_SPRINTF_IMPLEMENTATION
#include <stb/stb_sprintf.h>

namespace {

// Too many for the branch predictor to learn.
constexpr size_t count = 50000;

// Calls `print(buffer, capacity, item)`, which returns a length, for each item.
template <class Item, class Print> auto each(const std::vector<Item> &items, Print print) {
    return [&items, print](auto &results) {
        char buffer[400];
        for (const Item &item : items) results.bytes(buffer, size_t(print(buffer, sizeof buffer, item)));
    };
}

template <size_t N> size_t weft_print(char *buffer, size_t capacity, weft_slice format, const weft_value (&args)[N]) {
    size_t len;
    ok(weft_format_into(format, args, N, buffer, capacity, &len));
    return len;
}

void integers(std::mt19937_64 &random) {
    std::vector<int> numbers(count);
    for (int &number : numbers) number = int(random()) >> random() % 32;
    compare("%d", count,
            each(numbers, [](char *out, size_t room, int n) { return weft_print(out, room, slice("%d"), {weft_value_int(n)}); }),
            {peer("glibc", 4, each(numbers, [](char *out, size_t room, int n) { return snprintf(out, room, "%d", n); })),
             peer("{fmt}", 1.5, each(numbers, [](char *out, size_t room, int n) { return fmt::format_to_n(out, room, "{}", n).size; }))});
}

void log_lines(std::mt19937_64 &random) {
    struct Request {
        const char *host, *method, *path;
        int status;
        unsigned bytes;
    };
    static const char *const hosts[] = {"10.0.0.7", "192.168.12.201", "cache-3.internal", "::1"};
    static const char *const methods[] = {"GET", "POST", "DELETE", "HEAD"};
    static const char *const paths[] = {"/", "/index.html", "/api/v2/orders/8841/items", "/static/app.js", "/health", "/search?q=warp+and+weft"};
    static const int statuses[] = {200, 204, 301, 404, 500};
    std::vector<Request> requests(count);
    for (Request &request : requests) {
        request = {hosts[random() % 4], methods[random() % 4], paths[random() % 6], statuses[random() % 5], unsigned(random() % 4000000) >> random() % 16};
    }
#define LINE "%s - \"%s %s\" status=%d bytes=%u\n"
    auto text = [](const char *chars) { return weft_value_text(weft_text(chars)); };
    compare("a log line of five fields", count, each(requests, [text](char *out, size_t room, const Request &r) {
                return weft_print(out, room, slice(LINE), {text(r.host), text(r.method), text(r.path), weft_value_int(r.status), weft_value_uint(r.bytes)});
            }),
            {peer("glibc", 3, each(requests, [](char *out, size_t room, const Request &r) {
                      return snprintf(out, room, LINE, r.host, r.method, r.path, r.status, r.bytes);
                  })),
             peer("stb_sprintf", 2, each(requests, [](char *out, size_t room, const Request &r) {
                      return stbsp_snprintf(out, int(room), LINE, r.host, r.method, r.path, r.status, r.bytes);
                  }))});
}

void floats(std::mt19937_64 &random, const char *format, std::chars_format form, double decades, double target) {
    std::uniform_real_distribution<double> exponent(-decades / 3, decades * 2 / 3);
    std::vector<double> numbers(count);
    for (double &number : numbers) number = std::pow(10, exponent(random)) * (random() % 2 ? 1 : -1);
    weft_slice spec = weft_text(format);
    compare(format, count,
            each(numbers, [spec](char *out, size_t room, double n) { return weft_print(out, room, spec, {weft_value_float(n)}); }),
            {peer("std::to_chars", target, each(numbers, [form](char *out, size_t room, double n) { return std::to_chars(out, out + room, n, form, 6).ptr - out; })),
             peer("glibc", 0, each(numbers, [format](char *out, size_t room, double n) { return snprintf(out, room, format, n); }))});
}

} // namespace

BENCH("format") {
    std::mt19937_64 random(1);
    integers(random);
    log_lines(random);
    floats(random, "%.6f", std::chars_format::fixed, 9, 2);
    floats(random, "%e", std::chars_format::scientific, 60, 1.5);
    floats(random, "%g", std::chars_format::general, 18, 1.5);
}
