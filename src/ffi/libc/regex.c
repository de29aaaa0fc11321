// regcomp and its kin, over weft.h and in the types of the system's <regex.h>.

#include <weft.h>

#ifdef _WIN32
#include <weft/posix/regex.h>
#else
#include <regex.h>
#endif

#include <stdlib.h>
#include <string.h>

typedef struct {
    weft_regex *regex;
    bool gives_spans;
} compiled;

// A regex_t's only public member is re_nsub, so ours goes at whichever end that leaves free.
enum { PLACE = offsetof(regex_t, re_nsub) >= sizeof(compiled) ? 0 : sizeof(regex_t) - sizeof(compiled) };
_Static_assert(PLACE == 0 || PLACE >= offsetof(regex_t, re_nsub) + sizeof(size_t), "regex_t has no room");

static compiled held_by(const regex_t *holder) {
    compiled held = {NULL, false};
    if (holder) memcpy(&held, (const char *)holder + PLACE, sizeof held);
    return held;
}

static uint32_t if_set(int flags, int flag, uint32_t ours) { return flags & flag ? ours : 0; }

// The code for the syntax error that has just been reported.
static int syntax_code(const char *pattern) {
    static const struct {
        const char *words;
        int code;
    } causes[] = {
        {"the range", REG_ERANGE},
        {"a hyphen", REG_ERANGE},
        {"POSIX class", REG_ECTYPE},
        {"collating", REG_ECOLLATE},
        {"]'", REG_EBRACK},
        {"is no group", REG_ESUBREG},
        {"needs counts", REG_EBRACE},
#ifdef REG_ESIZE
        {"is over", REG_ESIZE},
#endif
        {"count", REG_BADBR},
        {"repeat", REG_BADRPT},
        {"backslash", REG_EESCAPE},
        {")'", REG_EPAREN},
    };
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++) {
        if (!strstr(weft_last_error(), causes[i].words)) continue;
        bool is_closed = causes[i].code == REG_EBRACE && strchr(pattern + weft_last_error_offset(), '}');
        return is_closed ? REG_BADBR : causes[i].code;
    }
    return REG_BADPAT;
}

int weft_c_regcomp(regex_t *holder, const char *pattern, int flags) {
    if (!holder) return REG_BADPAT;
    memset(holder, 0, sizeof *holder);
    if (!pattern) return REG_BADPAT;
    uint32_t ours = (flags & REG_EXTENDED ? WEFT_REGEX_POSIX : WEFT_REGEX_POSIX_BASIC) |
                    if_set(flags, REG_ICASE, WEFT_REGEX_ICASE) | if_set(flags, REG_NEWLINE, WEFT_REGEX_MULTILINE);
    compiled held = {NULL, !(flags & REG_NOSUB)};
    weft_status status = weft_regex_new(weft_text(pattern), ours, &held.regex);
    if (status == WEFT_ERR_ENCODING) status = weft_regex_new(weft_text(pattern), ours | WEFT_REGEX_BYTES, &held.regex);
    if (status != WEFT_OK) return status == WEFT_ERR_SYNTAX ? syntax_code(pattern) : REG_ESPACE;
    memcpy((char *)holder + PLACE, &held, sizeof held);
    holder->re_nsub = weft_regex_group_count(held.regex) - 1;
    return 0;
}

static int give_spans(const weft_span *spans, size_t filled, regmatch_t *matches, size_t count) {
    // No span ends after the whole match's.
    if (filled > 0 && (size_t)(regoff_t)spans[0].end != spans[0].end) return REG_ESPACE;
    for (size_t i = 0; i < count; i++) {
        bool is_set = i < filled && spans[i].start != SIZE_MAX;
        matches[i].rm_so = is_set ? (regoff_t)spans[i].start : -1;
        matches[i].rm_eo = is_set ? (regoff_t)spans[i].end : -1;
    }
    return 0;
}

int weft_c_regexec(const regex_t *holder, const char *string, size_t count, regmatch_t *matches, int flags) {
    compiled held = held_by(holder);
    if (!held.regex || !string) return REG_BADPAT;
    weft_slice subject = {string, 0};
    size_t from = 0;
    int unknown = flags & ~(REG_NOTBOL | REG_NOTEOL);
#ifdef REG_STARTEND
    if (unknown == REG_STARTEND && matches) {
        if (matches->rm_so < 0 || matches->rm_so > matches->rm_eo) return REG_NOMATCH;
        from = (size_t)matches->rm_so;
        subject.len = (size_t)matches->rm_eo;
    } else
#endif
    {
        if (unknown) return REG_BADPAT;
        subject.len = strlen(string);
    }
    if (!held.gives_spans || !matches) count = 0;

    enum { FEW = 32 };
    size_t wanted = count <= holder->re_nsub ? count : holder->re_nsub + 1;
    weft_span few[FEW], *spans = wanted <= FEW ? few : malloc(wanted * sizeof *spans);
    if (!spans) return REG_ESPACE;
    uint32_t ours = if_set(flags, REG_NOTBOL, WEFT_REGEX_NOT_BOL) | if_set(flags, REG_NOTEOL, WEFT_REGEX_NOT_EOL);
    weft_status status = weft_regex_find(held.regex, subject, from, ours, spans, wanted);
    int code = status == WEFT_OK ? give_spans(spans, wanted, matches, count) : status == WEFT_NONE ? REG_NOMATCH : REG_ESPACE;
    if (spans != few) free(spans);
    return code;
}

static const char *describe(int code) {
    switch (code) {
    case 0: return "No error";
    case REG_NOMATCH: return "No match";
    case REG_BADPAT: return "The pattern is not valid";
    case REG_ECOLLATE: return "A collating element is not one character";
    case REG_ECTYPE: return "A character class has an unknown name";
    case REG_EESCAPE: return "The pattern ends in a backslash";
    case REG_ESUBREG: return "A back-reference has no group before it";
    case REG_EBRACK: return "A bracket is not closed";
    case REG_EPAREN: return "A parenthesis has no partner";
    case REG_EBRACE: return "A brace is not closed";
    case REG_BADBR: return "The counts between braces are not valid";
    case REG_ERANGE: return "A range is not valid";
    case REG_ESPACE: return "Out of memory, or past one of weft's limits";
    case REG_BADRPT: return "A repeat has nothing to repeat";
#ifdef REG_ESIZE
    case REG_ESIZE: return "A count is too large";
#endif
    default: return "Unknown error code";
    }
}

size_t weft_c_regerror(int code, const regex_t *holder, char *buffer, size_t capacity) {
    (void)holder;
    size_t len = strlen(describe(code));
    if (buffer && capacity > 0) {
        size_t kept = len < capacity ? len : capacity - 1;
        memcpy(buffer, describe(code), kept);
        buffer[kept] = '\0';
    }
    return len + 1;
}

void weft_c_regfree(regex_t *holder) {
    weft_regex_free(held_by(holder).regex);
    if (holder) memset((char *)holder + PLACE, 0, sizeof(compiled));
}
