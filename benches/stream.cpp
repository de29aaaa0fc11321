// Reading lines against glibc's getline, which does not validate them. Each side opens a file
// that is in the page cache, and reads it to the end.

#include "bench.hpp"

#include <algorithm>
#include <cstdlib>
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

void lines(const std::string &name, Language language) {
    std::string text = prose(language, 4 << 20);
    size_t count = std::count(text.begin(), text.end(), '\n');
    TemporaryFile saved(text);
    auto by_getline = [&](auto &results) {
        FILE *file = fopen(saved.path(), "r");
        char *line = nullptr;
        size_t capacity = 0;
        for (ssize_t len; (len = getline(&line, &capacity, file)) > 0;) results.bytes(line, len);
        free(line);
        fclose(file);
    };
    compare("read lines, " + name, count, [&](auto &results) {
        weft_stream *stream;
        ok(weft_stream_open(saved.path(), "r", nullptr, 0, &stream));
        read_lines(stream, results);
    }, {peer("getline", 2, by_getline)});
    if (language != Language::english) return;
    compare("read lines through a FILE, " + name, count, [&](auto &results) {
        FILE *file = fopen(saved.path(), "r");
        weft_stream *stream;
        ok(weft_stream_from_file(file, nullptr, 0, &stream));
        read_lines(stream, results);
        fclose(file);
    }, {peer("getline", 0, by_getline)});
}

} // namespace

BENCH("stream") {
    lines("English", Language::english);
    lines("Russian", Language::russian);
    lines("Japanese", Language::japanese);

    // Both sizes stay below 32 MiB, from where malloc maps fresh pages on every run.
    scaling("one long line", 1 << 20, [](size_t size) {
        std::string text = prose(Language::russian, size);
        std::replace(text.begin(), text.end(), '\n', ' ');
        return [saved = std::make_shared<TemporaryFile>(text)] {
            weft_stream *stream;
            Discard results;
            ok(weft_stream_open(saved->path(), "r", nullptr, 0, &stream));
            read_lines(stream, results);
        };
    });
}
