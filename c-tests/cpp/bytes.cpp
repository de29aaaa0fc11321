// weft.hpp: layouts, records, binaries, pointers and streams.

#include "check.hpp"

using weft::Binary, weft::Layout, weft::Pointer, weft::Stream;

static void layouts_pack_and_unpack_by_type() {
    enum class Kind : uint8_t { ping = 1 };
    Layout header(">B h f c 4s");
    Binary packet = header.pack(Kind::ping, -2, 0.5, 'x', "né");
    CHECK_VIEW(packet, "\x01\xff\xfe\x3f\0\0\0xn\xc3\xa9\0");
    auto [kind, number, half, letter, name] = header.unpack<Kind, int16_t, float, char, std::string>(packet);
    CHECK(kind == Kind::ping && number == -2 && half == 0.5f && letter == 'x' && name == "né");
    CHECK(header.size() == 12u && !Layout("*B").size() && header.field_count() == 5 && header.field(1).letter == 'h');
    CHECK((weft::unpack<uint64_t, char32_t>("Q c", weft::pack("Q c", UINT64_MAX, "é")) == std::tuple(UINT64_MAX, U'é')));

    char buffer[2];
    weft::Values values;
    CHECK(Layout("2s").pack_into(buffer, sizeof buffer, "ab") == 2 && Layout("2s").unpack({buffer, 2}, values) == 2);
    CHECK(values.at<std::string_view>(0) == "ab" && std::get<0>(values.as<weft::String>()) == "ab");
    CHECK_THROWS(WEFT_ERR_BUFFER, "", Layout("I").pack_into(buffer, sizeof buffer, 1));

    Layout tcl("S2 c", WEFT_DIALECT_TCL);
    CHECK_VIEW(tcl.pack(std::vector{1, 2}, 3), "\0\1\0\2\3");
    auto [list, missing] = tcl.unpack<std::vector<int>, std::optional<int>>("\0\1\0\2"sv);
    CHECK((list == std::vector{1, 2}) && !missing);
}

static void a_value_that_does_not_suit_its_type_is_refused() {
    CHECK_THROWS(WEFT_ERR_RANGE, "value 1: 256 does not fit its type (0 to 255)", weft::unpack<uint8_t>("H", "\0\1"sv));
    CHECK_THROWS(WEFT_ERR_RANGE, "-1 does not fit", weft::unpack<uint64_t>("b", "\xff"));
    CHECK_THROWS(WEFT_ERR_RANGE, "-129 does not fit", weft::unpack<int8_t>("h", "\x7f\xff"));
    CHECK_THROWS(WEFT_ERR_TYPE, "not an integer", weft::unpack<int>("f", "abcd"));
    CHECK_THROWS(WEFT_ERR_TYPE, "not a number", weft::unpack<double>("s", "a"));
    CHECK_THROWS(WEFT_ERR_TYPE, "not one character", weft::unpack<char>("2s", "ab"));
    CHECK_THROWS(WEFT_ERR_TYPE, "neither text", weft::unpack<std::string>("B", "a"));
    CHECK_THROWS(WEFT_ERR_TYPE, "not a list", weft::unpack<std::vector<int>>("B", "a"));
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "value 2: no type", weft::unpack<int>("2B", "ab"));
    CHECK_THROWS(WEFT_ERR_RANGE, "value 2: missing", weft::unpack<int, int>("B", "ab"));
    CHECK_THROWS(WEFT_ERR_TRUNCATED, "", weft::unpack<int>("I", "ab"));
}

static void records_take_member_pointers() {
    struct Sample {
        char tag[2];
        int untouched = 9;
        uint16_t id;
    };
    Layout layout(">H {binary}2s");
    weft::Record record(layout, &Sample::id, &Sample::tag);
    std::vector<Sample> samples = record.unpack("\1\2ab\3\4cd");
    CHECK(samples.size() == 2 && samples[1].id == 0x304 && samples[1].tag[1] == 'd' && samples[1].untouched == 9);
    CHECK_VIEW(record.pack(samples), "\1\2ab\3\4cd");
    CHECK_THROWS(WEFT_ERR_TRUNCATED, "", record.unpack("\1\2ab\3"));
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "", weft::Record<Sample>(layout, &Sample::id, &Sample::untouched));
}

static void records_read_and_pack_one_message() {
    struct Publish {
        uint8_t type, flags;
        uint64_t id;
        std::string_view topic;
        size_t len;
        weft_slice body;
        char tail[sizeof(weft_slice)];
    } message{};
    Layout layout("type:u4 flags:u4 id:uleb topic:text[u16] 0xff len:u8 body:bytes[len]", WEFT_DIALECT_WIRE);
    CHECK(layout.field_name(3) == "topic" && layout.field_name(4).empty() && layout.value_index("len") == 4u && !layout.value_index("size"));
    auto name = Layout("width:u8", WEFT_DIALECT_WIRE).field_name(0);
    CHECK(name == "width");

    auto bind = [&](auto topic) { return weft::Record(layout, &Publish::type, &Publish::flags, &Publish::id, topic, &Publish::len, &Publish::body); };
    auto record = bind(&Publish::topic);
    const std::string data("\x31\x81\1\0\3a/b\xff\2hi", 12);
    CHECK(record.unpack_one(data, message) == 12 && message.type == 3 && message.flags == 1 && message.id == 129);
    CHECK(message.topic == "a/b" && message.topic.data() == data.data() + 5 && weft::view(message.body) == "hi");
    CHECK_THROWS(WEFT_ERR_TRUNCATED, "'body'", record.unpack_one(std::string_view(data).substr(0, 11), message));
    message.len = 99;
    char buffer[12];
    CHECK(record.pack_one(message) == data && record.pack_one_into(buffer, 12, message) == 12 && data.compare(0, 12, buffer, 12) == 0);
    CHECK_THROWS(WEFT_ERR_BUFFER, "", record.pack_one_into(buffer, 11, message));
    message.type = 16;
    CHECK_THROWS(WEFT_ERR_RANGE, "'type'", record.pack_one(message));
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "fixed size", record.unpack(data));

    Binary input(std::string_view(data).substr(0, 7));
    Pointer at(input);
    CHECK(!record.unpack_one(at, message) && message.type == 16 && message.topic == "a/b");
    input.append(data.substr(7));
    CHECK(record.unpack_one(at, message) && message.type == 3 && message.topic == "a/b" && at.index() == 12);
    const std::vector<uint8_t> bytes(data.begin(), data.end());
    CHECK(record.unpack_one(bytes, message) == 12 && record.unpack_one(input, message) == 12 && record.unpack_one(weft::slice(data), message) == 12);

    CHECK_THROWS(WEFT_ERR_ARGUMENT, "member 4 must be", bind(&Publish::tail));
    Layout fixed("bytes[" + std::to_string(sizeof(weft_slice)) + "]", WEFT_DIALECT_WIRE);
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "cannot be a view", weft::Record(fixed, &Publish::topic));
}

static void binaries() {
    Binary binary = Binary::alloc(2);
    binary.set(0, ' ');
    binary.set_range(1, "a");
    binary.append("b ");
    binary.append(Binary::constant("c"));
    binary.format("%d", 1);
    binary.pack(Layout("B"), 'D');
    CHECK_VIEW(binary, " ab c1D");
    CHECK(binary.size() == 7 && !binary.empty() && binary[-1] == 'D' && binary.mid(1, 2) == "ab" && binary.data()[1] == 'a');
    CHECK(binary.contains("c1") && !binary.starts_with("a") && binary.compare(binary.copy()) == 0);
    CHECK(binary.strip().upper().concat(Binary("Z").lower()) == "AB C1Dz");
    CHECK_VIEW(listed(binary.split()), "ab|c1D|");
    CHECK_VIEW(listed(Binary("ab").each()), "97|98|");
    CHECK(binary.split_once("b").second == " c1D" && Binary("A").dump().starts_with("41 "));
    CHECK(Binary("\xff\xfe").to_int(WEFT_ORDER_BIG) == -2 && Binary("\1\2").to_uint(WEFT_ORDER_LITTLE) == 0x201);
    CHECK(Binary::join("-", std::array{1, 2}) == "1-2");
    binary.freeze();
    CHECK_THROWS(WEFT_ERR_FROZEN, "", binary.append("x"));
    binary.unfreeze();
    CHECK(!binary.is_frozen());
    binary.clear();
    CHECK(binary.empty());
}

static void pointers_wait_for_their_bytes() {
    Layout length(">H");
    Binary input("\1");
    Pointer at(input), start = at;
    CHECK(!at.unpack<int>(length) && !at.read(2) && at.peek() == "\1");
    input.append("\2ab;");
    CHECK_THROWS(WEFT_ERR_RANGE, "258", at.unpack<uint8_t>(length));
    CHECK(at.peek_unpack<int>(length) == std::tuple(258) && at.unpack<int>(length) == std::tuple(258) && at.index() == 2);
    CHECK(at.find(";") && start.distance(at) == 4 && start.compare(at) == -1 && start.sub(at) == "\1\2ab" && !at.advance(9));
    at.skip(1);
    CHECK_THROWS(WEFT_NEED_MORE, "arrived", start.sub(at));
    at.seek(2);
    Pointer(at).pack(length, 0x4142);
    input.trim(at);
    CHECK(at.remaining() == 3 && at.read() == "AB;" && !at.is_frozen());
    CHECK_THROWS(WEFT_ERR_RANGE, "", start.read());
}

static void objects_are_typed_and_destroyed() {
    auto watched = std::make_shared<int>(1);
    Binary binary("a");
    binary.append_mark();
    binary.append("b");
    binary.append_object(watched);
    binary.append_object(std::make_unique<int>(2));
    Pointer at(binary);
    CHECK(at.next_mark() && at.at_mark() && !at.at_object() && at.next_object());
    CHECK(at.retrieve_object<std::shared_ptr<int>>() == watched);
    CHECK_THROWS(WEFT_ERR_TYPE, "another type", at.retrieve_object<int>());
    at.skip_object();
    CHECK(*at.retrieve_object<std::unique_ptr<int>>() == 2 && watched.use_count() == 2);
    binary.trim(at);
    binary.freeze();
    CHECK_THROWS(WEFT_ERR_FROZEN, "", binary.append_object(watched));
    CHECK_INT(watched.use_count(), 1);
}

static void streams_read_and_write() {
    Binary file;
    Stream out = Stream::writer(file, "sjis"), in = Stream::reader(file, "sjis", WEFT_STREAM_FOLLOW);
    out.pack(Layout("B"), 7);
    out.write_text("日");
    out.format("%d\n", 1);
    out.write("b");
    out.close();
    CHECK(in.unpack<int>(Layout("B")) == std::tuple(7) && in.read_char() == "日" && in.offset() == 3);
    CHECK(listed(in.lines()) == "1\n|" && in.needs_more() && !in.read_text());
    file.freeze();
    CHECK(in.read(1) == "b" && !in.read_line() && !in.needs_more());
    CHECK_VIEW(listed(Stream::reader(weft::String("a\nb")).lines(WEFT_STREAM_CHOP)), "a|b|");
    CHECK(Stream::open(__FILE__).read_text()->starts_with("// weft.hpp"));
    CHECK_THROWS(WEFT_ERR_IO, "missing", Stream::open(__FILE__ ".missing"s));
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "", Stream::standard(WEFT_STREAM_STDIN).write("x"));
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "NULL", Stream::from_file(nullptr));
}

static void streams_call_lambdas_and_carry_their_exceptions() {
    auto calls = std::make_shared<int>(0);
    weft::Callbacks source;
    source.read = [calls](char *buffer, size_t) -> std::optional<size_t> {
        if (++*calls == 1) return std::nullopt;
        if (*calls == 3) throw Foreign{3};
        return "a\n"sv.copy(buffer, 2);
    };
    {
        Stream in = Stream::from_callbacks(std::move(source));
        CHECK(!in.read_line() && in.needs_more() && in.read_line() == "a\n");
        CHECK_INT(foreign_code([&] { in.read_line(); }), 3);
    }
    CHECK_INT(calls.use_count(), 1);

    std::string written;
    weft::Callbacks sink;
    sink.write = [&](std::string_view data) -> std::optional<size_t> {
        if (data == "later") return std::nullopt;
        written += data[0];
        return 1;
    };
    sink.flush = [] { throw Foreign{4}; };
    Stream out = Stream::from_callbacks(sink);
    out.write("abc");
    CHECK_THROWS(WEFT_NEED_MORE, "would block", out.write("later"));
    CHECK_INT(foreign_code([&] { out.flush(); }), 4);
    CHECK_THROWS(WEFT_ERR_CALLBACK, "", out.close());
    CHECK_INT(foreign_code([&] { Stream::from_callbacks(sink).write("d"); }), 0);
    CHECK_VIEW(written, "abcd");
    CHECK_THROWS(WEFT_ERR_ARGUMENT, "", Stream::from_callbacks({}));
}

static void streams_seek() {
    Stream stream = Stream::reader(weft::String("one\ntwo\n"));
    CHECK(stream.seek(-4, WEFT_SEEK_END) == 4u && stream.read_line() == "two\n");
    CHECK(stream.seek(1) == 1u && stream.read_line() == "ne\n");
    CHECK_THROWS(WEFT_ERR_RANGE, "", stream.seek(-1));
}

static void the_host_keeps_control() {
    Binary large(std::string(200000, 'x'));
    CHECK(large.memory() >= 200000 && large.memory() < 201000);
    {
        weft::Poll refusing([] { return false; });
        {
            weft::Poll allowing([] { return true; });
            CHECK(large.dump().starts_with("78 78"));
        }
        CHECK_THROWS(WEFT_ERR_STOPPED, "poll", large.dump());
        weft::Poll throwing([]() -> bool { throw 1; });
        CHECK_THROWS(WEFT_ERR_STOPPED, "poll", large.dump());
    }
    CHECK(large.dump().starts_with("78 78"));
    weft::set_thread_limit(WEFT_LIMIT_RESULT_SIZE, 10);
    CHECK_THROWS(WEFT_ERR_LIMIT, "(10)", weft::format("%20d", 1));
    weft::clear_thread_limits();
    CHECK_INT(weft::get_limit(WEFT_LIMIT_RESULT_SIZE), 1 << 30);
}

int main() {
    streams_seek();
    the_host_keeps_control();
    layouts_pack_and_unpack_by_type();
    a_value_that_does_not_suit_its_type_is_refused();
    records_take_member_pointers();
    records_read_and_pack_one_message();
    binaries();
    pointers_wait_for_their_bytes();
    objects_are_typed_and_destroyed();
    streams_read_and_write();
    streams_call_lambdas_and_carry_their_exceptions();
    return finish();
}
