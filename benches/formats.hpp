// The values that format.cpp and libc.cpp print.

#pragma once

#include "bench.hpp"

#include <cmath>

// Too many for the branch predictor to learn.
constexpr size_t value_count = 50000;

template <class Make> auto values(Make make) {
    std::mt19937_64 random(1);
    std::vector<decltype(make(random))> made(value_count);
    for (auto &value : made) value = make(random);
    return made;
}

// Of every length.
template <class Integer> std::vector<Integer> integers() {
    return values([](auto &random) { return Integer(Integer(random()) >> random() % (8 * sizeof(Integer))); });
}

inline std::vector<double> floats(double decades) {
    std::uniform_real_distribution<double> exponent(-decades / 3, decades * 2 / 3);
    return values([&](auto &random) { return std::pow(10, exponent(random)) * (random() % 2 ? 1 : -1); });
}

inline std::vector<std::string_view> texts(Language language, size_t size) {
    for (const Sample &sample : samples()) {
        if (sample.language == language && sample.size == size) return {sample.texts.begin(), sample.texts.end()};
    }
    fail("there is no such sample");
}

struct Request {
    const char *host, *method, *path;
    int status;
    unsigned bytes;
};

#define LOG_LINE "%s - \"%s %s\" status=%d bytes=%u\n"

inline std::vector<Request> requests() {
    static const char *const hosts[] = {"10.0.0.7", "192.168.12.201", "cache-3.internal", "::1"};
    static const char *const methods[] = {"GET", "POST", "DELETE", "HEAD"};
    static const char *const paths[] = {"/", "/index.html", "/api/v2/orders/8841/items", "/static/app.js", "/health", "/search?q=warp+and+weft"};
    static const int statuses[] = {200, 204, 301, 404, 500};
    return values([](auto &random) {
        return Request{hosts[random() % 4], methods[random() % 4], paths[random() % 6], statuses[random() % 5], unsigned(random() % 4000000) >> random() % 16};
    });
}

// Calls `print(buffer, capacity, arguments...)`, which returns a length, with what `spread` makes of each item.
template <class Item, class Spread, class Print> auto printing(const std::vector<Item> &items, Spread spread, Print print) {
    return [&items, spread, print](auto &results) {
        char buffer[1024];
        for (const Item &item : items) {
            auto len = std::apply([&](auto... arguments) { return print(buffer, sizeof buffer, arguments...); }, spread(item));
            results.bytes(buffer, size_t(len));
        }
    };
}

// The arguments for an item, which is called `x`.
#define OF(...) [](const auto &x) { return std::tuple(__VA_ARGS__); }
#define OF_REQUEST OF(x.host, x.method, x.path, x.status, x.bytes)
