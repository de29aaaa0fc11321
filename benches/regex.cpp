// Regexes against PCRE2's JIT, Oniguruma and glibc's regexec, all with Unicode classes. The JIT is
// called by its fastest entry, which checks nothing.

#include "bench.hpp"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#define ONIG_ESCAPE_REGEX_T_COLLISION
// glibc's regex.h declares a struct of this name too.
#define re_registers onig_registers
#include <oniguruma.h>
#undef re_registers
#include <regex.h>

#include <clocale>
#include <cmath>
#include <dlfcn.h>
#include <memory>

namespace {

constexpr size_t max_groups = 8, prose_size = 200 << 10;

// Each engine fills `count` spans with the first match from `from` on, if there is one.
struct Weft {
    std::shared_ptr<weft_regex> regex;

    explicit Weft(const std::string &pattern) {
        weft_regex *made;
        ok(weft_regex_new(slice(pattern), 0, &made));
        regex.reset(made, weft_regex_free);
    }
    bool find(std::string_view subject, size_t from, weft_span *spans, size_t count) const {
        return weft_regex_find(regex.get(), slice(subject), from, 0, spans, count) == WEFT_OK;
    }
};

struct Pcre2 {
    std::shared_ptr<pcre2_code> code;
    std::shared_ptr<pcre2_match_data> data{pcre2_match_data_create(max_groups, nullptr), pcre2_match_data_free};
    const size_t *offsets = pcre2_get_ovector_pointer(data.get());

    explicit Pcre2(const std::string &pattern) {
        int error;
        size_t offset;
        code.reset(pcre2_compile(PCRE2_SPTR(pattern.data()), pattern.size(), PCRE2_UTF | PCRE2_UCP, &error, &offset, nullptr),
                   pcre2_code_free);
        if (!code || pcre2_jit_compile(code.get(), PCRE2_JIT_COMPLETE) != 0) fail("PCRE2's JIT refuses " + pattern);
    }
    bool find(std::string_view subject, size_t from, weft_span *spans, size_t count) const {
        if (pcre2_jit_match(code.get(), PCRE2_SPTR(subject.data()), subject.size(), from, 0, data.get(), nullptr) < 0) return false;
        for (size_t i = 0; i < count; i++) spans[i] = {offsets[2 * i], offsets[2 * i + 1]};
        return true;
    }
};

struct Oniguruma {
    std::shared_ptr<OnigRegexType> regex;
    std::shared_ptr<OnigRegion> region{onig_region_new(), [](OnigRegion *used) { onig_region_free(used, 1); }};

    explicit Oniguruma(const std::string &pattern) {
        OnigEncoding encoding = ONIG_ENCODING_UTF8;
        OnigRegex made;
        auto start = reinterpret_cast<const OnigUChar *>(pattern.data());
        onig_initialize(&encoding, 1);
        if (onig_new(&made, start, start + pattern.size(), ONIG_OPTION_NONE, encoding, ONIG_SYNTAX_DEFAULT, nullptr) != ONIG_NORMAL) {
            fail("Oniguruma refuses " + pattern);
        }
        regex.reset(made, onig_free);
    }
    bool find(std::string_view subject, size_t from, weft_span *spans, size_t count) const {
        auto start = reinterpret_cast<const OnigUChar *>(subject.data()), end = start + subject.size();
        if (onig_search(regex.get(), start, end, start + from, end, region.get(), ONIG_OPTION_NONE) < 0) return false;
        for (size_t i = 0; i < count; i++) spans[i] = {size_t(region->beg[i]), size_t(region->end[i])};
        return true;
    }
};

// Oniguruma exports functions with the same names, so glibc's are asked for by library.
#define GLIBC(name) reinterpret_cast<decltype(&name)>(dlsym(dlopen("libc.so.6", RTLD_LAZY), #name))

struct Regexec {
    decltype(&regexec) execute = GLIBC(regexec);
    std::shared_ptr<regex_t> regex{new regex_t(), [](regex_t *used) { GLIBC(regfree)(used), delete used; }};

    explicit Regexec(std::string pattern) {
        for (size_t at; (at = pattern.find("\\d")) != std::string::npos;) pattern.replace(at, 2, "[[:digit:]]");
        if (GLIBC(regcomp)(regex.get(), pattern.c_str(), REG_EXTENDED) != 0) fail("regcomp refuses " + pattern);
    }
    bool find(std::string_view subject, size_t from, weft_span *spans, size_t count) const {
        regmatch_t found[max_groups] = {{regoff_t(from), regoff_t(subject.size())}};
        if (execute(regex.get(), subject.data(), count, found, REG_STARTEND) != 0) return false;
        for (size_t i = 0; i < count; i++) spans[i] = {size_t(found[i].rm_so), size_t(found[i].rm_eo)};
        return true;
    }
};

using Lines = std::vector<std::string_view>;

Lines lines_of(std::string_view text) {
    Lines lines;
    for (size_t end; (end = text.find('\n')) != text.npos; text.remove_prefix(end + 1)) lines.push_back(text.substr(0, end));
    return lines;
}

std::string access_log(size_t line_count) {
    const char *const methods[] = {"GET", "GET", "POST", "DELETE"}, *const users[] = {"-", "martha", "oliver", "priya"};
    const char *const paths[] = {"/", "/index.html", "/api/orders", "/static/harbour-at-dusk.png", "/search?q=ferry"};
    std::mt19937 random(1);
    auto below = [&](unsigned bound) { return unsigned(random() % bound); };
    std::string log;
    while (line_count--) {
        char line[200];
        snprintf(line, sizeof line, "192.0.2.%u %s [2024-%02u-%02u %02u:%02u:%02u] \"%s %s\" %u %u\n", below(256), users[below(4)],
                 1 + below(12), 1 + below(28), below(24), below(60), below(60), methods[below(4)], paths[below(5)],
                 200 + below(4) * 100, below(1u << below(20)));
        log += line;
    }
    return log;
}

template <class Engine> auto all_matches(const std::string &pattern, std::string_view text) {
    return [engine = Engine(pattern), text](auto &results) {
        for (weft_span span = {0, 0}; engine.find(text, span.end, &span, 1);) results.number(span.start << 32 | span.end);
    };
}

template <class Engine> auto captures(const Engine &engine, size_t count, const Lines &lines) {
    return [engine, count, &lines](auto &results) {
        weft_span spans[max_groups];
        for (std::string_view line : lines) {
            if (engine.find(line, 0, spans, count)) results.bytes(spans, count * sizeof *spans);
        }
    };
}

struct Rows {
    std::vector<std::vector<double>> ratios;
    bool complete = true;

    void add(const std::vector<double> &row) {
        complete &= !row.empty();
        ratios.push_back(row);
    }
    void find_all(const std::string &row, double target, const std::string &pattern, std::string_view text) {
        add(compare(row + " (a KiB)", text.size() >> 10, all_matches<Weft>(pattern, text),
                    {peer("PCRE2 JIT", target, all_matches<Pcre2>(pattern, text)),
                     peer("Oniguruma", 0, all_matches<Oniguruma>(pattern, text)),
                     peer("regexec", 0, all_matches<Regexec>(pattern, text))}));
    }
    void capture(const std::string &row, const std::string &pattern, const Lines &lines) {
        Weft weft(pattern);
        size_t count = weft_regex_group_count(weft.regex.get());
        add(compare(row + " (a line)", lines.size(), captures(weft, count, lines),
                    {peer("PCRE2 JIT", 1, captures(Pcre2(pattern), count, lines)),
                     peer("Oniguruma", 0, captures(Oniguruma(pattern), count, lines)),
                     peer("regexec", 0, captures(Regexec(pattern), count, lines))}));
    }
    void report_mean(size_t column, const char *against, double target) const {
        if (!complete) return;
        double sum = 0;
        for (const auto &row : ratios) sum += std::log(row[column]);
        report("geometric mean of the rows above", against, std::exp(sum / double(ratios.size())), target);
    }
};

const char *const log_fields = R"re(^(\S+) (\S+) \[([^]]+)\] "(\w+) ([^"]*)" (\d+) (\d+)$)re";

void against_peers(const Lines &log) {
    struct Text {
        std::string name;
        Language language;
        const char *literal, *names;
    };
    const Text texts[] = {
        {"English", Language::english, "Martha", "Martha|Oliver|Priya|Tobias|Agnes|Felix"},
        {"Russian", Language::russian, "Марина", "Марина|Олег|Вера|Тимофей|Дарья|Фёдор"},
        {"Japanese", Language::japanese, "花子", "花子|健太|美咲|悠斗|千代|拓海"},
    };
    Rows rows;
    for (const Text &text : texts) {
        std::string subject = prose(text.language, prose_size);
        rows.find_all("a literal, " + text.name, 1.1, text.literal, subject);
        rows.find_all("an alternation of names, " + text.name, 4, text.names, subject);
        rows.find_all("words, " + text.name, 1, R"(\b\w+\b)", subject);
        rows.capture("captures: two words, " + text.name, R"((\w+)\W+(\w+))", lines_of(subject));
    }
    rows.capture("captures: a time in a log", R"((\d\d):(\d\d):(\d\d))", log);
    rows.capture("captures: seven fields of a log", log_fields, log);
    rows.report_mean(0, "PCRE2 JIT", 0);
    rows.report_mean(1, "Oniguruma", 4);
    rows.report_mean(2, "regexec", 10);
}

void backtracking() {
    std::string text = prose(Language::english, prose_size);
    const std::pair<const char *, const char *> rows[] = {
        {"a back-reference", R"(\b(\w)\w*\1\b)"},
        {"look-around", R"((?<=the )\w+(?=[,.]))"},
    };
    for (auto [name, pattern] : rows) {
        compare(name + std::string(" (a KiB)"), text.size() >> 10, all_matches<Weft>(pattern, text),
                {peer("PCRE2 JIT", 0, all_matches<Pcre2>(pattern, text)), peer("Oniguruma", 0, all_matches<Oniguruma>(pattern, text))});
    }
}

void shared(const std::string &row, const char *pattern, const Lines &log) {
    two_threads(row, [work = captures(Weft(pattern), max_groups, log)] {
        Discard results;
        for (int round = 0; round < 8; round++) work(results);
    });
}

void at_ten_times_the_size() {
    auto row = [](const char *name, const char *pattern, void (*work)(const weft_regex *, weft_slice)) {
        scaling(name, prose_size, [=](size_t size) -> std::function<void()> {
            return [=, weft = Weft(pattern), text = prose(Language::russian, size)] { work(weft.regex.get(), slice(text)); };
        });
    };
    auto iterate = [](const weft_regex *regex, weft_slice text) {
        weft_iter *matches;
        ok(weft_regex_find_all(regex, text, 0, &matches));
        for (weft_slice match; weft_iter_next(matches, &match) == WEFT_OK;) Discard().bytes(match);
        weft_iter_free(matches);
    };
    auto substitute = [](const weft_regex *regex, weft_slice text) {
        weft_string *result;
        ok(weft_regex_substitute(regex, text, weft_text("<\\0>"), WEFT_ALL, 0, &result, nullptr));
        weft_string_free(result);
    };
    row("scaling: all matches", R"(\b\w+\b)", iterate);
    row("scaling: all matches, backtracking", R"((\w)\1)", iterate);
    row("scaling: substitution", R"(\w+)", substitute);
    row("scaling: empty matches", "x*", substitute);
}

} // namespace

BENCH("regex") {
    locale_t utf8 = newlocale(LC_ALL_MASK, "C.UTF-8", nullptr);
    if (!utf8) fail("regexec needs the C.UTF-8 locale");
    std::string log = access_log(4000);
    Lines lines = lines_of(log);
    locale_t before = uselocale(utf8);
    against_peers(lines);
    uselocale(before);
    freelocale(utf8);
    backtracking();
    shared("two threads sharing one regex", log_fields, lines);
    shared("two threads sharing one that needs working memory", R"re("(GET|POST) (.*)" (\d+))re", lines);
    at_ten_times_the_size();
}
