// Incremental parsing: packets are appended, their records found and trimmed.

#include "bench.hpp"

#include <event2/buffer.h>

#include <algorithm>
#include <memory>

namespace {

struct Buffer {
    weft_binary *binary;
    weft_pointer *pointer;

    Buffer() {
        ok(weft_binary_new(slice(""), &binary));
        ok(weft_pointer_new(binary, 0, &pointer));
    }
    Buffer(const Buffer &) = delete;
    ~Buffer() {
        weft_pointer_free(pointer);
        weft_binary_free(binary);
    }
};

// Prose in which every `lines_a_record` lines end in `end`, and the others in CRLF.
std::string records(Language language, size_t lines_a_record, std::string_view end) {
    std::string text;
    size_t lines = 0;
    for (char byte : real_text(language, 1 << 20)) {
        if (byte == '\n') {
            text += ++lines % lines_a_record ? "\r\n" : end;
        } else {
            text += byte;
        }
    }
    return text;
}

// Each side reports the length of every record, and resumes a failed search where it stopped.
void parse(const std::string &what, const std::string &text, std::string_view end, size_t packet) {
    size_t count = 0;
    for (size_t at = 0; (at = text.find(end, at)) != std::string::npos; at += end.size()) count++;
    auto with_weft = [&](auto &results) {
        Buffer buffer;
        uint64_t start = 0;
        for (size_t at = 0; at < text.size(); at += packet) {
            ok(weft_binary_append(buffer.binary, slice(std::string_view(text).substr(at, packet))));
            while (weft_pointer_find(buffer.pointer, slice(end)) == WEFT_OK) {
                uint64_t found = weft_pointer_index(buffer.pointer);
                results.number(found - start);
                start = found + end.size();
                ok(weft_pointer_advance(buffer.pointer, end.size()));
                ok(weft_binary_trim(buffer.binary, buffer.pointer));
            }
        }
    };
    auto with_evbuffer = [&](auto &results) {
        evbuffer *buffer = evbuffer_new();
        size_t searched = 0;
        for (size_t at = 0; at < text.size(); at += packet) {
            evbuffer_add(buffer, text.data() + at, std::min(packet, text.size() - at));
            for (evbuffer_ptr from;; searched = 0) {
                if (searched) evbuffer_ptr_set(buffer, &from, searched, EVBUFFER_PTR_SET);
                evbuffer_ptr found = evbuffer_search(buffer, end.data(), end.size(), searched ? &from : nullptr);
                if (found.pos < 0) break;
                results.number(uint64_t(found.pos));
                evbuffer_drain(buffer, size_t(found.pos) + end.size());
            }
            size_t held = evbuffer_get_length(buffer);
            searched = held - std::min(held, end.size() - 1);
        }
        evbuffer_free(buffer);
    };
    Family("append, find, trim", "evbuffer", 1.4).add(what + ", packets of " + std::to_string(packet), count, with_weft, with_evbuffer);
}

// Appends `count` records with `landmark` after each, visits them all, then trims them one by one.
void many(size_t count, weft_status (*landmark)(weft_binary *), weft_status (*next)(weft_pointer *)) {
    Buffer buffer;
    for (size_t i = 0; i < count; i++) {
        ok(weft_binary_append(buffer.binary, slice("a record")));
        ok(landmark(buffer.binary));
    }
    for (bool trims : {false, true}) {
        ok(weft_pointer_seek(buffer.pointer, 0));
        for (size_t i = 0; i < count; i++) {
            ok(next(buffer.pointer));
            ok(weft_pointer_skip(buffer.pointer, 1));
            if (trims) ok(weft_binary_trim(buffer.binary, buffer.pointer));
        }
    }
}

} // namespace

BENCH("binary") {
    std::string lines = records(Language::english, 1, "\r\n");
    for (size_t packet : {64, 1460, 16384}) parse("lines", lines, "\r\n", packet);
    parse("headers of 8 lines", records(Language::english, 8, "\r\n\r\n"), "\r\n\r\n", 1460);
    std::string_view boundary = "\r\n--boundary-7MA4YWxkTrZu0gW\r\n";
    parse("parts of 200 lines", records(Language::russian, 200, boundary), boundary, 16384);

    scaling("a find resumed after every 16 bytes", 1 << 18, [](size_t size) {
        return [size] {
            Buffer buffer;
            for (size_t at = 0; at < size; at += 16) {
                ok(weft_binary_append(buffer.binary, slice("\r\n\r\r\n\r\r\n\r\r\n\r\r\r\n\r")));
                if (weft_pointer_find(buffer.pointer, slice("\r\n\r\n")) != WEFT_NONE) fail("a false match");
            }
        };
    });
    scaling("many marks", 10000, [](size_t count) {
        return [count] { many(count, weft_binary_append_mark, weft_pointer_next_mark); };
    });
    scaling("many objects", 10000, [](size_t count) {
        auto append = [](weft_binary *binary) { return weft_binary_append_object(binary, nullptr, 1, [](void *) {}); };
        return [=] { many(count, append, weft_pointer_next_object); };
    });
}
