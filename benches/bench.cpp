// Runs the groups and prints each row. `bench GROUP` runs one group, and `bench GROUP:WORDS` those
// of its rows that hold WORDS. Families' members also go to the file that BENCH_MEMBERS names.

#include "bench.hpp"

#include "../c-tests/support/heap.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <thread>

#include <malloc.h>
#include <sched.h>

namespace {

constexpr int least_rounds = 5, most_rounds = 200;
constexpr double seconds_a_side = 0.08;
// Ten times the input may cost this much more and still count as linear, since caches run out.
constexpr double linear_growth = 20;

std::string group, wanted_words;
int rows_printed, targets_missed;

std::multimap<std::string, void (*)()> &groups() {
    static std::multimap<std::string, void (*)()> all;
    return all;
}

std::string figure(double value, const char *unit) {
    char text[40];
    snprintf(text, sizeof text, "%.*f%s", value >= 100 ? 0 : value >= 10 ? 1 : 2, value, unit);
    return text;
}

std::string duration(double seconds) {
    return seconds < 1e-6 ? figure(seconds * 1e9, " ns") : seconds < 1e-3 ? figure(seconds * 1e6, " µs") : figure(seconds * 1e3, " ms");
}

std::string verdict(const char *bound, double target, bool met) {
    if (target == 0) return "";
    char text[40];
    snprintf(text, sizeof text, "%s%g×%s", bound, target, met ? "" : " **missed**");
    targets_missed += !met;
    return text;
}

void print_row(const std::string &row, const std::vector<std::string> &cells) {
    if (rows_printed++ == 0) puts("| Work | weft | Allocations | Against | Its time | Ratio | Target |\n|---|--:|--:|---|--:|--:|---|");
    printf("| %s: %s |", group.c_str(), row.c_str());
    for (const std::string &cell : cells) printf(" %s |", cell.c_str());
    puts("");
    fflush(stdout);
}

// The best time of each side, taking turns.
std::vector<double> best_times(const std::vector<const Side *> &sides) {
    std::vector<double> best(sides.size(), INFINITY);
    std::vector<double> spent(sides.size());
    for (int round = 0; round < most_rounds; round++) {
        for (size_t i = 0; i < sides.size(); i++) {
            // A slow side spreads its few turns over all the rounds, so every side meets the same noise.
            bool has_time = spent[i] <= seconds_a_side * round / most_rounds;
            if (!has_time && round % (most_rounds / least_rounds) != 0) continue;
            double seconds = sides[i]->time();
            best[i] = std::min(best[i], seconds);
            spent[i] += seconds;
        }
    }
    return best;
}

// Moves this thread to one of its allowed processors. Left alone, two short threads often share one.
void pin(size_t index) {
    cpu_set_t allowed, one;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
    CPU_ZERO(&one);
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        if (CPU_ISSET(cpu, &allowed) && index-- == 0) CPU_SET(cpu, &one);
    }
    sched_setaffinity(0, sizeof one, &one);
}

struct HeapUse {
    long allocations, peak_bytes;
};

HeapUse heap_use(const Side &side) {
    heap_watch();
    side.time();
    heap.watching = false;
    return {heap.allocations, heap.peak_bytes};
}

} // namespace

double clock_seconds() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void fail(const std::string &reason) {
    fprintf(stderr, "bench: %s: %s\n", group.c_str(), reason.c_str());
    exit(1);
}

bool wanted(const std::string &row) { return row.find(wanted_words) != std::string::npos; }

bool add_group(const char *name, void (*run)()) {
    groups().emplace(name, run);
    return true;
}

std::vector<double> compare(const std::string &row, size_t operations, const Side &weft, const std::vector<Side> &peers) {
    if (!wanted(row)) return {};
    std::string expected = weft.transcript();
    if (expected.empty()) fail(row + ": weft recorded no result");
    std::vector<const Side *> sides = {&weft};
    for (const Side &other : peers) {
        if (other.transcript && other.transcript() != expected) fail(row + ": weft and " + other.name + " disagree");
        sides.push_back(&other);
    }
    std::vector<double> best = best_times(sides), ratios;
    double count = double(operations);
    long allocations = heap_use(weft).allocations;
    char allocations_each[20] = "";
    if (weft.has_counted_allocations) snprintf(allocations_each, sizeof allocations_each, "%.3g", double(allocations) / count);
    for (size_t i = 1; i < sides.size(); i++) {
        double ratio = best[i] / best[0], target = sides[i]->target;
        print_row(row, {duration(best[0] / count), allocations_each, sides[i]->name, duration(best[i] / count),
                        figure(ratio, "×"), verdict("", target, ratio >= target)});
        ratios.push_back(ratio);
    }
    return ratios;
}

void Family::add_sides(const std::string &member, size_t operations, const Side &weft, const Side &other) const {
    Side floored = other;
    floored.target = floor;
    std::vector<double> ratios = compare(name + ": " + member, operations, weft, {floored});
    static FILE *members = getenv("BENCH_MEMBERS") ? fopen(getenv("BENCH_MEMBERS"), "w") : nullptr;
    if (!members || ratios.empty()) return;
    fprintf(members, "%s\t%s\t%g\t%g\t%s\t%g\n", name.c_str(), against.c_str(), target, floor, member.c_str(), ratios[0]);
}

void report(const std::string &row, const std::string &against, double ratio, double target) {
    print_row(row, {"", "", against, "", figure(ratio, "×"), verdict("", target, ratio >= target)});
}

void scaling(const std::string &row, size_t size, const std::function<std::function<void()>(size_t)> &prepare) {
    if (!wanted(row)) return;
    auto side = [&](size_t amount) { return yardstick("", 0, [work = prepare(amount)](auto &) { work(); }); };
    Side small = side(size), large = side(size * 10);
    std::vector<double> best = best_times({&small, &large});
    // Below a page, a peak says nothing about growth.
    auto peak = [](const Side &work) { return double(std::max(heap_use(work).peak_bytes, 4096L)); };
    double time = best[1] / best[0], memory = peak(large) / peak(small);
    print_row(row, {duration(best[1]), "", "a tenth of the input", duration(best[0]),
                    "time " + figure(time, "×") + ", memory " + figure(memory, "×"),
                    verdict("at most ", linear_growth, std::max(time, memory) <= linear_growth)});
}

void two_threads(const std::string &row, const std::function<void()> &work, double target) {
    if (!wanted(row)) return;
    auto side = [&](size_t count) {
        return yardstick("", 0, [&work, count](auto &) {
            std::vector<std::thread> threads;
            for (size_t index = 0; index < count; index++) {
                threads.emplace_back([&work, index] {
                    pin(index);
                    work();
                });
            }
            for (std::thread &thread : threads) thread.join();
        });
    };
    Side one = side(1), two = side(2);
    std::vector<double> best = best_times({&one, &two});
    report(row, "one thread", 2 * best[0] / best[1], target);
}

// With nothing shared, this shows what the machine itself can give the other two-thread rows.
BENCH("machine") {
    auto work = [] {
        char text[32];
        for (int i = 0; i < 100000; i++) Discard().number(uint64_t(snprintf(text, sizeof text, "%d", i)));
    };
    two_threads("two threads of snprintf, without weft", work, 0);
}

int main(int argc, char **argv) {
    // Otherwise a side that allocates much is timed on the kernel's fresh pages, or not, by chance.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
    std::string choice = argc > 1 ? argv[1] : "";
    size_t colon = choice.find(':');
    std::string wanted_group = choice.substr(0, colon);
    if (colon != std::string::npos) wanted_words = choice.substr(colon + 1);
    for (const auto &[name, run] : groups()) {
        group = name;
        if (wanted_group.empty() || wanted_group == name) run();
    }
    if (rows_printed == 0) {
        fprintf(stderr, "bench: no row matches '%s'. Give GROUP or GROUP:WORDS, where GROUP is one of:", choice.c_str());
        for (auto at = groups().begin(); at != groups().end(); at = groups().upper_bound(at->first)) fprintf(stderr, " %s", at->first.c_str());
        fprintf(stderr, "\n");
        return 1;
    }
    printf("\n%d rows, %d short of their target\n", rows_printed, targets_missed);
}
