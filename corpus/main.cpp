// corpus FOLDER [EVERY]: compares weft, on the patterns that gather.py saved, with the engine that
// each was written for. With EVERY it takes only one pattern in that many.

#include "corpus.hpp"
#include "regex_peer_oniguruma.h"
#include "regex_peer_pcre2.h"
#include "subjects.hpp"

#include <fstream>
#include <utility>

namespace {

constexpr size_t GENERATED_SUBJECTS = 24, MATCHES_IN_A_LINE = 4, SHOWN_FAULTS = 10;

struct Set {
    const char *title, *file;
    const regex_peer &peer;
    uint32_t flags;
    // How many real lines each pattern is tried on, at most.
    size_t real_lines;
};

struct Tally {
    size_t patterns = 0, faulty = 0, ever_matched = 0;
    // Patterns, of which one may count under several.
    size_t refused = 0, differing = 0, limited_by_real = 0, limited_by_generated = 0;
    size_t generated = 0, generated_matched = 0, real = 0, real_matched = 0, peer_gave_up = 0;
};

std::vector<std::string> records(const std::string &path) {
    std::ifstream file(path, std::ios::binary);
    std::vector<std::string> all;
    for (std::string record; std::getline(file, record, '\0');) all.push_back(record);
    if (all.empty()) {
        std::fprintf(stderr, "corpus: nothing in %s\n", path.c_str());
        std::exit(2);
    }
    return all;
}

Pattern pattern_of(const std::string &record, uint32_t flags) {
    size_t space = record.find(' ');
    for (char letter : record.substr(0, space)) {
        flags |= letter == 'i' ? WEFT_REGEX_ICASE : letter == 'm' ? WEFT_REGEX_MULTILINE : letter == 's' ? WEFT_REGEX_DOTALL : WEFT_REGEX_EXTENDED;
    }
    return {record.substr(space + 1), flags};
}

// One pattern, as both engines compiled it.
struct Contest {
    const Pattern &pattern;
    const regex_peer &peer;
    const weft_regex *regex;
    void *compiled;
    Tally &tally;
    std::vector<weft_span> expected{peer.group_count(compiled)}, actual{expected};
    bool differs = false, is_limited = false;

    // Compares every group of the first few matches, and says whether there is one.
    bool matches(const std::string &subject) {
        regex_trial trial{slice(subject), 0, 0, expected.size(), expected.data(), actual.data(), WEFT_OK, WEFT_OK};
        for (size_t count = 0; count < MATCHES_IN_A_LINE; count++) {
            if (!trial_agrees(&trial, regex, &peer, compiled)) {
                bool is_new = !std::exchange(trial.actual_status == WEFT_ERR_LIMIT ? is_limited : differs, true);
                if (is_new && tally.faulty < SHOWN_FAULTS) show_trial(&trial, &peer, slice(pattern.text), pattern.flags);
            }
            tally.peer_gave_up += trial.expected_status == WEFT_ERR_LIMIT;
            if (trial.expected_status != WEFT_OK) return count > 0;
            if (std::exchange(trial.from, expected[0].end) == expected[0].end) break;
        }
        return true;
    }
};

void try_subjects(Contest contest, Subjects &subjects, const std::vector<std::string> &lines, size_t line_count) {
    Tally &tally = contest.tally;
    size_t matched_before = tally.generated_matched + tally.real_matched;
    subjects.read(contest.pattern);
    for (size_t count = 0; count < GENERATED_SUBJECTS; count++, tally.generated++) {
        tally.generated_matched += contest.matches(subjects.next());
    }
    bool is_limited_by_generated = std::exchange(contest.is_limited, false);
    // A prime stride gives each pattern lines from all over the text.
    for (size_t count = 0; count < line_count; count++, tally.real++) {
        tally.real_matched += contest.matches(lines[tally.real * 7919 % lines.size()]);
    }
    tally.ever_matched += tally.generated_matched + tally.real_matched > matched_before;
    contest.differs |= weft_regex_group_count(contest.regex) != contest.expected.size();
    tally.differing += contest.differs;
    tally.limited_by_real += contest.is_limited;
    tally.limited_by_generated += is_limited_by_generated;
    tally.faulty += contest.differs || contest.is_limited || is_limited_by_generated;
}

double percent(size_t part, size_t whole) { return 100 * double(part) / double(whole); }

bool passes(const Set &set, const std::string &folder, size_t every) {
    std::vector<std::string> all = records(folder + "/" + set.file + ".patterns"), lines = records(folder + "/" + set.file + ".lines");
    std::printf("%s, against %s\n", set.title, set.peer.name);
    std::vector<Pattern> patterns;
    for (size_t index = 0; index < all.size(); index += every) patterns.push_back(pattern_of(all[index], set.flags));

    Tally tally;
    Subjects subjects(set.peer);
    for (const Pattern &pattern : patterns) {
        void *compiled = set.peer.compile(slice(pattern.text), pattern.flags);
        if (!compiled) continue;
        tally.patterns++;
        weft_regex *regex;
        if (weft_regex_new(slice(pattern.text), pattern.flags, &regex) == WEFT_OK) {
            try_subjects({pattern, set.peer, regex, compiled, tally}, subjects, lines, std::min(set.real_lines, lines.size()));
        } else {
            tally.refused++;
            if (tally.faulty++ < SHOWN_FAULTS) {
                show_quoted(slice(pattern.text));
                std::fprintf(stderr, ": %s\n", weft_last_error());
            }
        }
        weft_regex_free(regex);
        set.peer.release(compiled);
    }

    double working = percent(tally.patterns - tally.faulty, tally.patterns);
    std::printf("  it accepts %zu of %zu patterns, and %.2f%% of those work: %zu refused, %zu differ\n", tally.patterns, patterns.size(),
                working, tally.refused, tally.differing);
    std::printf("  %zu reach a limit on a real line, and %zu on a generated subject\n", tally.limited_by_real, tally.limited_by_generated);
    std::printf("  %.1f%% matched at least once: %.1f%% of %zu generated subjects, and %.1f%% of %zu real lines; %s gave up on %zu\n",
                percent(tally.ever_matched, tally.patterns), percent(tally.generated_matched, tally.generated), tally.generated,
                percent(tally.real_matched, tally.real), tally.real, set.peer.name, tally.peer_gave_up);
    bool is_cheap = compare_costs(patterns), is_tried = tally.generated_matched > tally.generated / 2;
    // A generated subject may be a pattern's worst case. A limit there counts only against the share that works.
    bool passed = is_cheap && is_tried && working >= 99.9 && tally.differing + tally.limited_by_real == 0;
    std::puts(passed ? "  passed" : "  FAILED");
    return passed;
}

} // namespace

int main(int argc, char **argv) {
    long every = argc > 2 ? std::atol(argv[2]) : 1;
    if (argc < 2 || every < 1) {
        std::fputs("usage: corpus FOLDER [EVERY], where EVERY is 1 or more\n", stderr);
        return 2;
    }
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    pcre2_patience = 10'000'000;
    start_oniguruma(10'000'000);
    const Set sets[] = {
        {"tm-grammars", "tm-grammars", oniguruma_peer, WEFT_REGEX_ONIGURUMA, 300},
        {"uap-core", "uap-core", pcre2_peer, WEFT_REGEX_PCRE, SIZE_MAX},
        {"SpamAssassin's rules on UTF-8", "spamassassin", pcre2_peer, WEFT_REGEX_PCRE, SIZE_MAX},
        {"SpamAssassin's rules on bytes", "spamassassin", pcre2_peer, WEFT_REGEX_PCRE | WEFT_REGEX_BYTES, SIZE_MAX},
    };
    bool passed = true;
    for (const Set &set : sets) passed &= passes(set, argv[1], size_t(every));
    return !passed;
}
