// The time to compile a set against PCRE2's JIT, and the memory that it then holds against Oniguruma.

#include "corpus.hpp"
#include "regex_peer_oniguruma.h"
#include "regex_peer_pcre2.h"

#include <algorithm>
#include <ctime>
#include <malloc.h>

namespace {

struct Compiler {
    // Null if it refuses the pattern.
    void *(*compile)(const Pattern &);
    void (*release)(void *);
};

const Compiler weft = {
    [](const Pattern &pattern) -> void * {
        weft_regex *regex;
        weft_regex_new(slice(pattern.text), pattern.flags, &regex);
        return regex;
    },
    [](void *regex) { weft_regex_free(static_cast<weft_regex *>(regex)); },
};

const Compiler jit = {
    [](const Pattern &pattern) -> void * {
        pcre2_code *code = compile_with_pcre2(slice(pattern.text), pattern.flags, 0);
        if (code) pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
        return code;
    },
    [](void *code) { pcre2_code_free(static_cast<pcre2_code *>(code)); },
};

const Compiler oniguruma = {
    [](const Pattern &pattern) -> void * {
        OnigSyntaxType *syntax = pattern.flags & WEFT_REGEX_PCRE ? ONIG_SYNTAX_PERL_NG : ONIG_SYNTAX_ONIGURUMA;
        return compile_with_oniguruma(slice(pattern.text), pattern.flags, syntax);
    },
    oniguruma_peer_release,
};

struct Cost {
    double milliseconds, megabytes;
};

Cost so_far() {
    timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    struct mallinfo2 heap = mallinfo2();
    return {double(now.tv_sec) * 1e3 + double(now.tv_nsec) / 1e6, double(heap.uordblks + heap.hblkhd) / 1e6};
}

Cost cost_of(const Compiler &compiler, const std::vector<Pattern> &patterns) {
    std::vector<void *> held(patterns.size());
    Cost before = so_far();
    std::transform(patterns.begin(), patterns.end(), held.begin(), compiler.compile);
    Cost after = so_far();
    std::for_each(held.begin(), held.end(), compiler.release);
    return {after.milliseconds - before.milliseconds, after.megabytes - before.megabytes};
}

bool accepts(const Compiler &compiler, const Pattern &pattern) {
    void *compiled = compiler.compile(pattern);
    if (compiled) compiler.release(compiled);
    return compiled;
}

std::vector<Pattern> accepted_by_both(const Compiler &peer, const std::vector<Pattern> &patterns) {
    std::vector<Pattern> accepted;
    std::copy_if(patterns.begin(), patterns.end(), std::back_inserter(accepted),
                 [&](const Pattern &pattern) { return accepts(weft, pattern) && accepts(peer, pattern); });
    return accepted;
}

} // namespace

bool compare_costs(const std::vector<Pattern> &patterns) {
    std::vector<Pattern> timed = accepted_by_both(jit, patterns), weighed = accepted_by_both(oniguruma, patterns);
    double our_time = 1e9, their_time = 1e9;
    for (int round = 0; round < 3; round++) {
        our_time = std::min(our_time, cost_of(weft, timed).milliseconds);
        their_time = std::min(their_time, cost_of(jit, timed).milliseconds);
    }
    double our_memory = cost_of(weft, weighed).megabytes, their_memory = cost_of(oniguruma, weighed).megabytes;
    std::printf("  compiling %zu takes %.1f ms, and %.1f ms with PCRE2's JIT\n", timed.size(), our_time, their_time);
    std::printf("  holding %zu takes %.2f MB, and %.2f MB with Oniguruma\n", weighed.size(), our_memory, their_memory);
    return our_time <= their_time && our_memory <= their_memory;
}
