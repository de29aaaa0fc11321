// Reading lines against glibc's getline, which does not validate them, and characters against
// fgetwc. Each side opens a file that is in the page cache, and reads it to the end.

#include "bench.hpp"

#include <algorithm>
#include <clocale>
#include <cstdlib>
#include <cwchar>
#include <memory>
#include <unistd.h>

namespace {

class TemporaryFile {
public:
    explicit TemporaryFile(const std::string &contents) {
        int descriptor = mkstemp(name.data());
        if (descriptor < 0 || write(descriptor, contents.data(), contents.size()) != ssize_t(contents.size()))
            fail("cannot write " + name);
        close(descriptor);
    }
    TemporaryFile(const TemporaryFile &) = delete;
    ~TemporaryFile() { unlink(path()); }

    const char *path() const { return name.c_str(); }

private:
    std::string name = BUILD_DIR "/lines-XXXXXX";
};

template <class Results> void read_lines(weft_stream *stream, Results &results) {
    weft_slice line;
    weft_status status;
    while ((status = weft_stream_read_line(stream, 0, &line)) == WEFT_OK) results.bytes(line);
    if (status != WEFT_NONE) ok(status);
    weft_stream_free(stream);
}

// Runs `read` on a stream over a FILE.
template <class Read> auto through_stdio(const TemporaryFile &saved, Read read) {
    return [&saved, read](auto &results) {
        FILE *file = fopen(saved.path(), "r");
        weft_stream *stream;
        ok(weft_stream_from_file(file, nullptr, 0, &stream));
        read(stream, results);
        fclose(file);
    };
}

template <class Read> auto by_path(const TemporaryFile &saved, Read read) {
    return [&saved, read](auto &results) {
        weft_stream *stream;
        ok(weft_stream_open(saved.path(), "r", nullptr, 0, &stream));
        read(stream, results);
    };
}

void lines(const std::string &name, const std::string &text) {
    size_t count = std::count(text.begin(), text.end(), '\n');
    TemporaryFile saved(text);
    auto by_weft = [](weft_stream *stream, auto &results) { read_lines(stream, results); };
    auto by_getline = [&](auto &results) {
        FILE *file = fopen(saved.path(), "r");
        char *line = nullptr;
        size_t capacity = 0;
        for (ssize_t len; (len = getline(&line, &capacity, file)) > 0;) results.bytes(line, len);
        free(line);
        fclose(file);
    };
    Family("lines from a path", "getline", 2).add(name, count, by_path(saved, by_weft), by_getline);
    Family("lines from a FILE", "getline", 0.9).add(name, count, through_stdio(saved, by_weft), by_getline);
}

// The sides give different forms, so each reports the low six bits of a character.
void characters(const std::string &name, const std::string &text) {
    size_t count = std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xc0) != 0x80; });
    TemporaryFile saved(text);
    auto by_weft = [](weft_stream *stream, auto &results) {
        for (weft_slice next; weft_stream_read_char(stream, &next) == WEFT_OK;) results.number(next.ptr[next.len - 1] & 0x3f);
        weft_stream_free(stream);
    };
    auto by_fgetwc = [&](auto &results) {
        FILE *file = fopen(saved.path(), "r");
        for (wint_t next; (next = fgetwc(file)) != WEOF;) results.number(next & 0x3f);
        fclose(file);
    };
    std::string locale = setlocale(LC_CTYPE, nullptr);
    if (!setlocale(LC_CTYPE, "C.UTF-8")) fail("there is no C.UTF-8 locale");
    Family family("read a character", "fgetwc", 0.9);
    family.add(name + " from a path", count, by_path(saved, by_weft), by_fgetwc);
    family.add(name + " from a FILE", count, through_stdio(saved, by_weft), by_fgetwc);
    setlocale(LC_CTYPE, locale.c_str());
}

// Keeps one in `count` of the line ends.
std::string paragraphs(std::string text, size_t count) {
    size_t seen = 0;
    std::replace_if(text.begin(), text.end() - 1, [&](char byte) { return byte == '\n' && ++seen % count; }, ' ');
    return text;
}

} // namespace

BENCH("stream") {
    for (Language language : {Language::english, Language::russian, Language::japanese}) {
        std::string name = name_of(language), text = real_text(language, 1 << 20);
        lines(name + " lines", text);
        lines(name + " paragraphs", paragraphs(text, 8));
        std::replace(text.begin(), text.end(), ' ', '\n');
        lines(name + " words", text);
        characters(name, real_text(language, 128 << 10));
    }

    // Both sizes stay below 32 MiB, from where malloc maps fresh pages on every run.
    scaling("one long line", 1 << 20, [](size_t size) {
        std::string text = real_text(Language::russian, size);
        std::replace(text.begin(), text.end(), '\n', ' ');
        return [saved = std::make_shared<TemporaryFile>(text)] {
            weft_stream *stream;
            Discard results;
            ok(weft_stream_open(saved->path(), "r", nullptr, 0, &stream));
            read_lines(stream, results);
        };
    });
}
