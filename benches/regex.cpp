// Regexes against PCRE2 and the regex crate. The JIT is called by its fastest entry, which checks
// nothing.

#include "bench.hpp"
#include "regex_searches.hpp"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <rure.h>

#include <cstring>
#include <map>
#include <memory>
#include <set>
#include <utility>

namespace {

constexpr size_t most_groups = 16, text_size = 150 << 10;

// Each engine fills `count` spans with the first match from `from` on, if there is one.
struct Weft {
    std::shared_ptr<weft_regex> regex;

    Weft(const char *pattern, bool bytes) {
        weft_regex *made;
        ok(weft_regex_new(weft_text(pattern), bytes ? WEFT_REGEX_BYTES : 0, &made));
        regex.reset(made, weft_regex_free);
    }
    bool find(std::string_view subject, size_t from, weft_span *spans, size_t count) const {
        return weft_regex_find(regex.get(), slice(subject), from, 0, spans, count) == WEFT_OK;
    }
};

pcre2_code *compile_pcre2(const char *pattern, bool bytes, bool jit) {
    int error;
    size_t offset;
    pcre2_code *code = pcre2_compile(PCRE2_SPTR(pattern), PCRE2_ZERO_TERMINATED, bytes ? 0 : PCRE2_UTF | PCRE2_UCP, &error, &offset, nullptr);
    if (!code || (jit && pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) != 0)) fail(std::string("PCRE2 refuses ") + pattern);
    return code;
}

struct Jit {
    std::shared_ptr<pcre2_code> code;
    std::shared_ptr<pcre2_match_data> data{pcre2_match_data_create(most_groups, nullptr), pcre2_match_data_free};
    const size_t *offsets = pcre2_get_ovector_pointer(data.get());

    Jit(const char *pattern, bool bytes) : code(compile_pcre2(pattern, bytes, true), pcre2_code_free) {}
    bool find(std::string_view subject, size_t from, weft_span *spans, size_t count) const {
        if (pcre2_jit_match(code.get(), PCRE2_SPTR(subject.data()), subject.size(), from, 0, data.get(), nullptr) < 0) return false;
        for (size_t i = 0; i < count; i++) spans[i] = {offsets[2 * i], offsets[2 * i + 1]};
        return true;
    }
};

struct Crate {
    std::shared_ptr<rure> regex;
    std::shared_ptr<rure_captures> groups;

    Crate(const char *pattern, bool bytes) {
        rure *made = rure_compile(reinterpret_cast<const uint8_t *>(pattern), strlen(pattern), bytes ? 0 : RURE_FLAG_UNICODE, nullptr, nullptr);
        if (!made) fail(std::string("the regex crate refuses ") + pattern);
        regex.reset(made, rure_free);
        groups.reset(rure_captures_new(made), rure_captures_free);
    }
    bool find(std::string_view subject, size_t from, weft_span *spans, size_t count) const {
        auto start = reinterpret_cast<const uint8_t *>(subject.data());
        if (count == 0) return rure_is_match(regex.get(), start, subject.size(), from);
        rure_match span;
        if (count == 1 ? !rure_find(regex.get(), start, subject.size(), from, &span)
                       : !rure_find_captures(regex.get(), start, subject.size(), from, groups.get())) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            bool is_set = count == 1 || rure_captures_at(groups.get(), i, &span);
            spans[i] = is_set ? weft_span{span.start, span.end} : weft_span{SIZE_MAX, SIZE_MAX};
        }
        return true;
    }
};

struct Text {
    std::string whole;
    std::vector<std::string_view> lines;
};

const Text &text_named(const std::string &name) {
    static std::map<std::string, Text> texts;
    Text &text = texts[name];
    if (!text.whole.empty()) return text;
    for (Language language : {Language::english, Language::russian, Language::japanese, Language::chinese}) {
        if (name == name_of(language)) text.whole = real_text(language, text_size);
    }
    if (text.whole.empty()) text.whole = real_file(name, text_size);
    std::string_view rest = text.whole;
    for (size_t end; (end = rest.find('\n')) != rest.npos; rest.remove_prefix(end + 1)) text.lines.push_back(rest.substr(0, end));
    return text;
}

size_t spans_wanted(const Search &search) {
    if (search.ask == Ask::whether || search.ask == Ask::all_matches) return search.ask == Ask::all_matches;
    return weft_regex_group_count(Weft(search.pattern, search.bytes).regex.get());
}

bool is_by_line(const Search &search) { return search.ask == Ask::whether || search.ask == Ask::groups; }

template <class Engine> auto searching(const Search &search) {
    return [engine = Engine(search.pattern, search.bytes), count = spans_wanted(search), by_line = is_by_line(search),
            &text = text_named(search.text)](auto &results) {
        weft_span spans[most_groups] = {};
        if (!by_line) {
            while (engine.find(text.whole, spans[0].end, spans, count)) results.bytes(spans, count * sizeof *spans);
            results.number(1);
            return;
        }
        for (std::string_view line : text.lines) {
            if (engine.find(line, 0, spans, count)) results.bytes(spans, count * sizeof *spans);
            else results.number(1);
        }
    };
}

std::string name_of(const Search &search) { return std::string(search.name) + ", " + search.text + (search.bytes ? " as bytes" : ""); }

void add_search(const Search &search) {
    static const Family by_jit("regex searches", "PCRE2 JIT", 2), by_crate("regex searches", "the regex crate", 1.3);
    const Text &text = text_named(search.text);
    std::string name = name_of(search) + (is_by_line(search) ? " (a line)" : " (a KiB)");
    size_t operations = is_by_line(search) ? text.lines.size() : text.whole.size() >> 10;
    by_jit.add(name, operations, searching<Weft>(search), searching<Jit>(search));
    if (search.for_crate) by_crate.add(name, operations, searching<Weft>(search), searching<Crate>(search));
}

// As an interpreter does with a pattern that it has not seen: compile it, search a line, free it.
void add_single_use(const Search &search) {
    static const Family by_plain("compile and search a line", "PCRE2", 0.33, 0), by_jit("compile and search a line", "PCRE2 JIT", 1);
    const auto &all = text_named(search.text).lines;
    std::vector<std::string_view> lines;
    for (size_t i = 0; i < 64; i++) lines.push_back(all[i * all.size() / 64]);
    auto ours = [=](auto &results) {
        for (std::string_view line : lines) {
            weft_regex *regex;
            weft_span spans[most_groups];
            ok(weft_regex_new(weft_text(search.pattern), search.bytes ? WEFT_REGEX_BYTES : 0, &regex));
            weft_regex_find(regex, slice(line), 0, 0, spans, weft_regex_group_count(regex));
            results.number(spans[0].end);
            weft_regex_free(regex);
        }
    };
    // It reuses its match data.
    auto theirs = [=](bool jit) {
        return [=, data = Jit("", true).data](auto &results) {
            for (std::string_view line : lines) {
                pcre2_code *code = compile_pcre2(search.pattern, search.bytes, jit);
                bool is_found = pcre2_match(code, PCRE2_SPTR(line.data()), line.size(), 0, 0, data.get(), nullptr) >= 0;
                results.number(is_found ? pcre2_get_ovector_pointer(data.get())[1] : SIZE_MAX);
                pcre2_code_free(code);
            }
        };
    };
    by_plain.add("once: " + name_of(search), lines.size(), ours, theirs(false));
    by_jit.add("once: " + name_of(search), lines.size(), ours, theirs(true));
}

template <size_t count> void add_all(const Search (&all)[count]) {
    for (const Search &search : all) add_search(search);
    for (size_t i = 0; i < count; i += 3) add_single_use(all[i]);
}

// Every word of nine letters or more in one text, sought in another.
void add_dictionary() {
    static std::string pattern;
    std::set<std::string> words;
    std::string word;
    for (char byte : text_named("Python").whole) {
        if (byte >= 'a' && byte <= 'z') word += byte;
        else if (std::string whole = std::exchange(word, ""); whole.size() >= 9) words.insert(whole);
    }
    for (const std::string &one : words) pattern += (pattern.empty() ? "" : "|") + one;
    add_search({"hundreds of words", "English", Ask::all_matches, pattern.c_str()});
}

void shared(const std::string &row, const char *pattern) {
    two_threads(row, [work = searching<Weft>({"", "logs", Ask::groups, pattern})] {
        Discard results;
        for (int round = 0; round < 32; round++) work(results);
    });
}

void at_ten_times_the_size() {
    auto row = [](const char *name, const char *pattern, void (*work)(const weft_regex *, weft_slice)) {
        scaling(name, text_size, [=](size_t size) -> std::function<void()> {
            return [=, weft = Weft(pattern, false), text = real_text(Language::russian, size)] { work(weft.regex.get(), slice(text)); };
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
    row("scaling: all matches, looking ahead", R"((?s)(?=.*$)\w)", iterate);
    row("scaling: substitution", R"(\w+)", substitute);
    row("scaling: empty matches", "x*", substitute);
}

} // namespace

BENCH("regex") {
    add_all(searches);
    add_dictionary();
    shared("two threads sharing one regex", R"(\[(.*?)\] (.*?):)");
    at_ten_times_the_size();
}
