// Part of weft.hpp: streams.

#ifndef WEFT_STREAM_HPP
#define WEFT_STREAM_HPP

#include "layout.hpp"

#include <functional>

namespace weft {

// What a stream calls; leave empty those that you do not need. Returning std::nullopt means
// "would block". To fail, throw: the stream's call throws the same.
struct Callbacks {
    // Fills some of the buffer, and returns how much: 0 at the end.
    std::function<std::optional<size_t>(char *buffer, size_t capacity)> read = nullptr;
    // Takes some of the bytes, and returns how many: at least 1.
    std::function<std::optional<size_t>(std::string_view bytes)> write = nullptr;
    std::function<void()> flush = nullptr;
};

namespace detail {

// The `user` of a stream over Callbacks. The C stream holds one share of it, and the Stream another.
struct Host {
    using Share = std::shared_ptr<Host>;

    explicit Host(Callbacks &&from) : callbacks(std::move(from)) {}

    template <class Call> static weft_status run(void *user, size_t *len, Call call) noexcept {
        Host &host = **static_cast<Share *>(user);
        return host.thrown.guard([&] {
            std::optional<size_t> done = call(host.callbacks);
            *len = done.value_or(0);
            return done ? WEFT_OK : WEFT_NEED_MORE;
        });
    }

    static weft_status read(void *user, void *buffer, size_t capacity, size_t *len) noexcept {
        return run(user, len, [&](Callbacks &own) { return own.read(static_cast<char *>(buffer), capacity); });
    }

    static weft_status write(void *user, weft_slice data, size_t *len) noexcept {
        return run(user, len, [&](Callbacks &own) { return own.write(view(data)); });
    }

    static weft_status flush(void *user) noexcept {
        size_t unused;
        return run(user, &unused, [](Callbacks &own) {
            own.flush();
            return size_t{0};
        });
    }

    static void release(void *user) noexcept { delete static_cast<Share *>(user); }

    Callbacks callbacks;
    Thrown thrown;
};

} // namespace detail

// A read gives nothing at the end, and when the source has nothing yet: needs_more says which. A
// write that would block throws WEFT_NEED_MORE. The destructor flushes, but only `close` can
// report a failure.
class Stream : public Handle<weft_stream, weft_stream_free> {
public:
    using Handle::Handle;

    static Stream open(Name path, Name mode = "r", Name codec = {}, uint32_t flags = 0) {
        return detail::make<Stream>(weft_stream_open, path, mode, codec, flags);
    }

    static Stream from_file(FILE *file, Name codec = {}, uint32_t flags = 0) {
        return detail::make<Stream>(weft_stream_from_file, file, codec, flags);
    }

    static Stream standard(uint32_t which, Name codec = {}, uint32_t flags = 0) {
        return detail::make<Stream>(weft_stream_standard, which, codec, flags);
    }

    static Stream reader(const String &string, uint32_t flags = 0) { return detail::make<Stream>(weft_string_reader, string.get(), flags); }

    static Stream reader(const Binary &binary, Name codec = {}, uint32_t flags = 0) {
        return detail::make<Stream>(weft_binary_reader, binary.get(), codec, flags);
    }

    static Stream writer(Binary &binary, Name codec = {}, uint32_t flags = 0) {
        return detail::make<Stream>(weft_binary_writer, binary.get(), codec, flags);
    }

    static Stream from_callbacks(Callbacks callbacks, Name codec = {}, uint32_t flags = 0) {
        using detail::Host;
        weft_stream_callbacks table{};
        table.size = sizeof table;
        if (callbacks.read) table.read = Host::read;
        if (callbacks.write) table.write = Host::write;
        if (callbacks.flush) table.flush = Host::flush;
        table.release = Host::release;
        auto user = std::make_unique<Host::Share>(std::make_shared<Host>(std::move(callbacks)));
        auto stream = detail::make<Stream>(weft_stream_from_callbacks, &table, user.get(), codec, flags);
        stream.host_ = *user.release();
        return stream;
    }

    // Whether the last read gave nothing because its data has yet to arrive.
    bool needs_more() const noexcept { return needs_more_; }
    uint64_t offset() const noexcept { return weft_stream_offset(get()); }

    // Gives the new position, or nothing if the flush before it would block.
    std::optional<uint64_t> seek(int64_t offset, uint32_t whence = WEFT_SEEK_START) {
        uint64_t position;
        return finish(weft_stream_seek(get(), offset, whence, &position)) ? std::optional(position) : std::nullopt;
    }

    std::optional<std::string_view> read(size_t count = WEFT_ALL, uint32_t flags = 0) & { return read_view(weft_stream_read, count, flags); }
    std::optional<std::string_view> read_line(uint32_t flags = 0) & { return read_view(weft_stream_read_line, flags); }
    std::optional<std::string_view> read_char() & { return read_view(weft_stream_read_char); }
    std::optional<KeptView> read(size_t count = WEFT_ALL, uint32_t flags = 0) && { return keep(read(count, flags)); }
    std::optional<KeptView> read_line(uint32_t flags = 0) && { return keep(read_line(flags)); }
    std::optional<KeptView> read_char() && { return keep(read_char()); }

    std::optional<String> read_text() {
        weft_string *out;
        if (!finish(weft_stream_read_text(get(), &out))) return std::nullopt;
        return String(adopt, out);
    }

    bool unpack(const Layout &layout, Values &values) { return finish(weft_stream_unpack(get(), layout.get(), values.get())); }

    template <class... Ts> std::optional<Unpacked<Ts...>> unpack(const Layout &layout) {
        return detail::unpack<Ts...>([&](Values &values) { return unpack(layout, values); });
    }

    // For range-for. Called on a temporary, it keeps the stream.
    template <class Held> class Lines : public detail::Range<Lines<Held>, std::string_view> {
    public:
        Lines(Held &&stream, uint32_t flags) : stream_(std::forward<Held>(stream)), flags_(flags) {}
        std::optional<std::string_view> next() & { return static_cast<Stream &>(stream_).read_line(flags_); }
        std::optional<KeptView> next() && { return detail::kept(next(), keeper()); }

    private:
        friend detail::Range<Lines, std::string_view>;

        Keeper keeper() {
            if constexpr (std::is_reference_v<Held>) return {};
            else return stream_.keeper();
        }

        Keeper set_aside(std::optional<std::string_view> &line) {
            previous_ = std::make_shared<std::string>(*line);
            line = *previous_;
            return previous_;
        }

        // A reference could not be assigned, which std::views asks of a range.
        std::conditional_t<std::is_reference_v<Held>, std::reference_wrapper<Stream>, Held> stream_;
        uint32_t flags_;
        std::shared_ptr<std::string> previous_;
    };

    auto lines(uint32_t flags = 0) & { return Lines<Stream &>(*this, flags); }
    auto lines(uint32_t flags = 0) && { return Lines<Stream>(std::move(*this), flags); }

    void write(std::string_view data) { finish_write(weft_stream_write(get(), slice(data))); }
    template <class Range, detail::IfBytes<Range> = true> void write(const Range &data) { write(view(data)); }
    void write_text(std::string_view utf8) { finish_write(weft_stream_write_text(get(), slice(utf8))); }
    void flush() { finish_write(weft_stream_flush(get())); }
    void close() { finish_write(weft_stream_close(get())); }

    template <class... Ts> void format(std::string_view format, const Ts &...arguments) {
        finish_write(detail::with_values([&](auto... args) { return weft_stream_format(get(), slice(format), args...); }, arguments...));
    }

    template <class... Ts> void pack(const Layout &layout, const Ts &...arguments) {
        finish_write(detail::with_values([&](auto... args) { return weft_stream_pack(get(), layout.get(), args...); }, arguments...));
    }

private:
    bool finish(weft_status status) {
        needs_more_ = status == WEFT_NEED_MORE;
        return check(host_ ? host_->thrown.rethrow_or(status) : status);
    }

    void finish_write(weft_status status) {
        if (!finish(status)) throw Error(status, "the destination would block: repeat the call");
    }

    template <class Function, class... Args> std::optional<std::string_view> read_view(Function function, Args... args) {
        weft_slice result;
        if (!finish(function(get(), args..., &result))) return std::nullopt;
        return view(result);
    }

    detail::Host::Share host_;
    bool needs_more_ = false;
};

} // namespace weft

#endif
