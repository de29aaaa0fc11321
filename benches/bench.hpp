// The benchmark's harness. A group prepares its data, and adds each shape of input to a family:
//
//     BENCH("format") {
//         Family letters("format", "{fmt}", 1.5);
//         letters.add("%d", numbers.size(), [&](auto &results) { ...; results.bytes(text, len); },
//                     [&](auto &results) { the same by {fmt} });
//     }
//
// Each side runs once with a Transcript, and the transcripts must be equal. It is then timed with
// a Discard, which only keeps the optimiser from dropping the work.

#pragma once

#include <weft.h>

#include <functional>
#include <random>
#include <string>
#include <string_view>
#include <vector>

struct Transcript {
    std::string text;
    void bytes(const void *start, size_t len) {
        number(len);
        text.append(static_cast<const char *>(start), len);
    }
    void bytes(weft_slice slice) { bytes(slice.ptr, slice.len); }
    void number(uint64_t value) { text.append(reinterpret_cast<const char *>(&value), sizeof value); }
};

struct Discard {
    void bytes(const void *start, size_t len) { asm volatile("" : : "r"(start), "r"(len) : "memory"); }
    void bytes(weft_slice slice) { bytes(slice.ptr, slice.len); }
    void number(uint64_t value) { asm volatile("" : : "r"(value)); }
};

struct Side {
    std::string name;
    // How many times faster than this side weft should be; 0 for no target.
    double target;
    // Empty for a side that does other work, such as memcpy, and so cannot agree.
    std::function<std::string()> transcript;
    // Does the work once, and returns the seconds that it took.
    std::function<double()> time;
    // False if another process does the work.
    bool has_counted_allocations = true;
};

// By the wall clock. A virtual machine can undercount a thread's own time, and the best of many
// rounds would find just that.
double clock_seconds();

// A side that only sets a pace: its results are not compared.
template <class Work> Side yardstick(std::string name, double target, Work work) {
    return {std::move(name), target, nullptr, [work]() mutable {
                Discard results;
                double start = clock_seconds();
                work(results);
                return clock_seconds() - start;
            }};
}

template <class Work> Side peer(std::string name, double target, Work work) {
    Side side = yardstick(std::move(name), target, work);
    side.transcript = [work]() mutable {
        Transcript results;
        work(results);
        return results.text;
    };
    return side;
}

// Checks, times and prints a row whose sides each do `operations` of something; a millisecond or
// more of work times well. Returns weft's ratio to each peer, or nothing if the row is not wanted.
std::vector<double> compare(const std::string &row, size_t operations, const Side &weft, const std::vector<Side> &peers);

template <class Work>
std::vector<double> compare(const std::string &row, size_t operations, Work work, const std::vector<Side> &peers) {
    return compare(row, operations, static_cast<const Side &>(peer("weft", 0, work)), peers);
}

// Shapes of one job against one peer. Its figure is their geometric mean, which should reach
// `target` with no member under `floor`. Objects of the same name and peer are one family.
struct Family {
    Family(std::string name, std::string against, double target, double floor = 0.5)
        : name(std::move(name)), against(std::move(against)), target(target), floor(floor) {}

    template <class Ours, class Theirs> void add(const std::string &member, size_t operations, Ours weft, Theirs other) const {
        add_sides(member, operations, peer("weft", 0, weft), peer(against, 0, other));
    }
    void add_sides(const std::string &member, size_t operations, const Side &weft, const Side &other) const;

    std::string name, against;
    double target, floor;
};

// Prints a ratio worked out from other rows, such as their geometric mean.
void report(const std::string &row, const std::string &against, double ratio, double target);

// Prints how time and peak memory grow from `size` to ten times it. `prepare(size)` makes the
// input, and returns the work to do on it.
void scaling(const std::string &row, size_t size, const std::function<std::function<void()>(size_t)> &prepare);

// Prints how much more two threads get done than one, which needs two idle cores. Each calls
// `work`, which should take a few milliseconds.
void two_threads(const std::string &row, const std::function<void()> &work, double target = 1.8);

// Whether the command line asks for this row of the running group.
bool wanted(const std::string &row);

[[noreturn]] void fail(const std::string &reason);

inline void ok(weft_status status) {
    if (__builtin_expect(status != WEFT_OK, 0)) fail(std::string(weft_status_name(status)) + ": " + weft_last_error());
}

inline weft_slice slice(std::string_view text) { return weft_bytes(text.data(), text.size()); }

enum class Language { english, russian, japanese, chinese };
const char *name_of(Language language);

// About `size` bytes of whole lines of prose that others wrote, in UTF-8, repeated if need be.
std::string real_text(Language language, size_t size);

// The same of source code or logs: "C", "Python" or "logs".
std::string real_file(std::string name, size_t size);

// Texts of about one size, cut between characters. They differ, so that no branch is learnt.
struct Sample {
    // Such as "16 B of Russian".
    std::string name;
    Language language;
    // Its size in the usual set.
    size_t size;
    std::vector<std::string> texts;
};

// The usual shapes: about 16 bytes, 100 bytes and 256 KiB of English, Russian and Japanese.
const std::vector<Sample> &samples();

bool add_group(const char *name, void (*run)());

#define BENCH_JOIN(left, right) left##right
#define BENCH_AT(name, line) \
    static void BENCH_JOIN(group_, line)(); \
    [[maybe_unused]] static const bool BENCH_JOIN(added_, line) = add_group(name, BENCH_JOIN(group_, line)); \
    static void BENCH_JOIN(group_, line)()
#define BENCH(name) BENCH_AT(name, __LINE__)
