// Formatting into a buffer, against {fmt} and std::to_chars.

#include "formats.hpp"

#include <weft.hpp>

#include <charconv>

// Inline, so that {fmt} runs at its best.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

namespace {

auto by_weft(std::string_view format) {
    return [format](char *out, size_t room, auto... arguments) {
        const weft_value args[] = {weft::value(arguments)...};
        size_t len;
        ok(weft_format_into(slice(format), args, sizeof...(arguments), out, room, &len));
        return len;
    };
}

template <class Item, class Spread>
void add(const std::string &name, const char *format, const char *theirs, const std::vector<Item> &items, Spread spread) {
    auto by_fmt = [theirs = fmt::string_view(theirs)](char *out, size_t room, auto... arguments) {
        return fmt::format_to_n(out, room, fmt::runtime(theirs), arguments...).size;
    };
    Family("format", "{fmt}", 1.5).add(name, items.size(), printing(items, spread, by_weft(format)), printing(items, spread, by_fmt));
}

template <class Item> void add(const char *format, const char *theirs, const std::vector<Item> &items, const std::string &of = "") {
    add(format + of, format, theirs, items, [](const Item &item) { return std::tuple(item); });
}

void integer_members() {
    auto ints = integers<int>();
    auto naturals = integers<unsigned>();
    add("%d", "{}", ints);
    add("%lld", "{}", integers<long long>());
    add("%u", "{}", naturals);
    add("%+d", "{:+}", ints);
    add("%12d", "{:12}", ints);
    add("%-12i", "{:<12}", ints);
    add("% 012d", "{: 012}", ints);
    add("%.9u", "{:09}", naturals);
    add("%x", "{:x}", naturals);
    add("%#x", "{:#x}", values([](auto &random) { return unsigned(random()) >> random() % 32 | 1; }));
    add("%016llX", "{:016X}", integers<unsigned long long>());
    add("%o", "{:o}", naturals);
    add("%b", "{:b}", naturals);
    add("%*d", "%*d", "{1:{0}}", ints, OF(12, x));
}

void float_members() {
    auto modest = floats(9), wide = floats(18);
    add("%f", "{:f}", modest);
    add("%10.2f", "{:10.2f}", modest);
    add("%e", "{:e}", floats(60));
    add("%g", "{:g}", wide);
    add("%.17G", "{:.17G}", wide);
    add("%.30f", "{:.30f}", modest);
    add("%a", "{:a}", wide);
    add("%.*f", "%.*f", "{1:.{0}f}", modest, OF(3, x));
    add("%s", "{}", values([](auto &random) { return double(random() % 1000000 * 2 + 1) / 2000; }), " of a float");
}

void text_members() {
    auto english = texts(Language::english, 16), russian = texts(Language::russian, 16);
    add("%c", "{}", values([](auto &random) { return char('a' + random() % 26); }));
    for (const Sample &sample : samples()) {
        if (sample.size <= 100) add("%s", "{}", texts(sample.language, sample.size), " of " + sample.name);
    }
    add("%-24s", "{:<24}", english);
    add("%24s", "{:>24}", russian, " of Russian");
    add("%.8s", "{:.8}", english);
    add("%.4s", "{:.4}", russian, " of Russian");
    add("%2$s %1$d", "%2$s %1$d", "{1} {0}", english, OF(x.size(), x));
    add("a log line", LOG_LINE, "{} - \"{} {}\" status={} bytes={}\n", requests(), OF_REQUEST);
}

void against_to_chars(const char *format, std::chars_format form, double decades, double target) {
    auto numbers = floats(decades);
    auto to_chars = [form](char *out, size_t room, double number) { return std::to_chars(out, out + room, number, form, 6).ptr - out; };
    compare(format + std::string(", against to_chars"), numbers.size(), printing(numbers, OF(x), by_weft(format)),
            {peer("std::to_chars", target, printing(numbers, OF(x), to_chars))});
}

} // namespace

BENCH("format") {
    integer_members();
    float_members();
    text_members();
    against_to_chars("%.6f", std::chars_format::fixed, 9, 2);
    against_to_chars("%e", std::chars_format::scientific, 60, 1.5);
    against_to_chars("%g", std::chars_format::general, 18, 1.5);
}
