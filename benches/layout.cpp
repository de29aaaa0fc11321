// A 20-byte header, IPv4's, one at a time and in arrays: against hand-written C, Python, Lua, Tcl
// and memcpy.

#include "bench.hpp"
#include "child.hpp"
#include "layout.hpp"

#include <array>
#include <fstream>

namespace {

constexpr size_t header_size = 20, field_count = 10;

struct Header {
    uint8_t version, service;
    uint16_t length, id, fragment;
    uint8_t ttl, protocol;
    uint16_t checksum;
    uint32_t source, destination;
};

// A struct with padding in it, unlike the header.
struct Reading {
    uint16_t sensor;
    uint64_t time;
    int32_t value;
    uint8_t flags;
};

// Hand-written C, as an inlined load and byte swap for each field.
template <class... Number> void read_fields(const char *bytes, Number &...fields) {
    ((fields = load<Number>(bytes), bytes += sizeof fields), ...);
}

template <class... Number> void write_fields(char *bytes, Number... fields) {
    ((store(bytes, fields), bytes += sizeof fields), ...);
}

#define HEADER_FIELDS(h) h.version, h.service, h.length, h.id, h.fragment, h.ttl, h.protocol, h.checksum, h.source, h.destination
#define READING_FIELDS(r) r.sensor, r.time, r.value, r.flags

void read(const char *bytes, Header &header) { read_fields(bytes, HEADER_FIELDS(header)); }
void write(char *bytes, const Header &header) { write_fields(bytes, HEADER_FIELDS(header)); }
void read(const char *bytes, Reading &reading) { read_fields(bytes, READING_FIELDS(reading)); }
void write(char *bytes, const Reading &reading) { write_fields(bytes, READING_FIELDS(reading)); }

struct Stereo {
    int32_t left, right;
};

void read(const char *bytes, Stereo &pair) {
    for (int32_t *sample : {&pair.left, &pair.right}) {
        *sample = uint8_t(bytes[0]) | uint8_t(bytes[1]) << 8 | int8_t(bytes[2]) * 65536;
        bytes += 3;
    }
}

void write(char *bytes, const Stereo &pair) {
    for (int32_t sample : {pair.left, pair.right}) {
        if (sample < -0x800000 || sample > 0x7fffff) fail("a sample is out of range");
        memcpy(bytes, &sample, 3);
        bytes += 3;
    }
}

// One header is one call on either side.
[[gnu::noipa]] void read_one(const char *bytes, Header &header) { read(bytes, header); }
[[gnu::noipa]] void write_one(char *bytes, const Header &header) { write(bytes, header); }

using Values = std::array<weft_value, field_count>;

template <class... Number> Values as_values(Number... fields) { return {weft_value_uint(fields)...}; }

std::mt19937 chance(1);

void one_at_a_time() {
    constexpr size_t count = 2000;
    const std::string data = noise(count * header_size, chance), path = BUILD_DIR "/headers.bin";
    std::ofstream(path, std::ios::binary) << data;
    std::vector<Header> headers(count);
    for (size_t i = 0; i < count; i++) read(&data[i * header_size], headers[i]);
    weft_layout *layout = compile(">BBHHHBBHII", WEFT_DIALECT_GURA);
    auto scripts = [&](const char *direction) {
        return std::vector<Side>{
            script_peer("Python's struct", 10, {"python3", SOURCE_DIR "/peers/header.py", direction, path}),
            script_peer("Lua's string.pack", 10, {"lua5.4", SOURCE_DIR "/peers/header.lua", direction, path}),
            script_peer("Tcl's binary", 10, {"tclsh8.6", SOURCE_DIR "/peers/header.tcl", direction, path})};
    };

    auto unpack_with = [&](weft_values *values, auto &results) {
        for (size_t at = 0; at < data.size(); at += header_size) {
            ok(weft_layout_unpack(layout, weft_bytes(&data[at], header_size), values, nullptr));
            if (checking<decltype(results)>) {
                for (size_t i = 0; i < field_count; i++) results.number(weft_values_data(values)[i].data.u);
            }
        }
    };
    weft_values *values;
    ok(weft_values_new(&values));
    auto unpack = [&](auto &results) { unpack_with(values, results); };
    if (wanted("unpack one header")) {
        std::vector<Side> peers = scripts("unpack");
        peers.insert(peers.begin(), peer("hand-written C", 0.2, [&](auto &results) {
            Header header;
            for (size_t at = 0; at < data.size(); at += header_size) {
                read_one(&data[at], header);
                if (checking<decltype(results)>) {
                    for (uint32_t field : std::initializer_list<uint32_t>{HEADER_FIELDS(header)}) results.number(field);
                }
            }
        }));
        compare("unpack one header", count, unpack, peers);
    }
    two_threads("unpack a header, two threads sharing the layout", [&] {
        Discard results;
        weft_values *own;
        ok(weft_values_new(&own));
        for (int i = 0; i < 1000; i++) unpack_with(own, results);
        weft_values_free(own);
    });

    auto each = [](const auto &items, auto pack) {
        return [&items, pack](auto &results) {
            char bytes[header_size];
            for (const auto &item : items) {
                pack(bytes, item);
                if (checking<decltype(results)>) {
                    for (char byte : bytes) results.number(uint8_t(byte));
                }
            }
        };
    };
    auto pack = [layout](char *bytes, const Values &args) {
        ok(weft_layout_pack_into(layout, args.data(), field_count, bytes, header_size, nullptr));
    };
    compare("pack one header from a struct", count,
            each(headers, [pack](char *bytes, const Header &header) { pack(bytes, as_values(HEADER_FIELDS(header))); }),
            {peer("hand-written C", 0.14, each(headers, [](char *bytes, const Header &header) { write_one(bytes, header); }))});
    // The interpreters start from their own values, so here weft starts from its own.
    if (wanted("pack one header from values")) {
        std::vector<Values> rows;
        for (const Header &header : headers) rows.push_back(as_values(HEADER_FIELDS(header)));
        compare("pack one header from values", count, each(rows, pack), scripts("pack"));
    }
    weft_values_free(values);
    weft_layout_free(layout);
}

template <class Struct> void arrays(const std::string &name, const char *spec, const std::vector<weft_member> &members, uint32_t dialect = WEFT_DIALECT_GURA) {
    weft_layout *layout = compile(spec, dialect);
    weft_record *record;
    size_t size;
    ok(weft_layout_size(layout, &size));
    ok(weft_record_new(layout, members.data(), members.size(), sizeof(Struct), &record));
    for (size_t count : {500, 1000000}) {
        bool cached = count == 500;
        size_t passes = cached ? 200 : 1;
        std::string data = noise(count * size, chance), packed(count * sizeof(Struct), 0);
        std::vector<Struct> structs(count), sources(count);
        for (size_t i = 0; i < count; i++) read(&data[i * size], sources[i]);
        // A check starts from zeros, so that no side inherits another's results.
        auto repeated = [&](void *target, size_t len, auto convert) {
            return [=](auto &results) {
                if (checking<decltype(results)>) memset(target, 0, len);
                for (size_t pass = 0; pass < (checking<decltype(results)> ? 1 : passes); pass++) {
                    convert();
                    results.bytes(target, len);
                }
            };
        };
        auto row = [&](const char *verb, void *target, size_t len, const void *source, auto with_weft, auto by_hand) {
            std::vector<Side> peers = {peer("hand-written C", cached ? 2.5 : 0, repeated(target, len, by_hand))};
            // memcpy reads and writes as many bytes in all as the conversion does.
            size_t copied = count * (size + sizeof(Struct)) / 2;
            if (!cached) peers.push_back(yardstick("memcpy", 0.8, repeated(target, len, [=] { memcpy(target, source, copied); })));
            compare(verb + std::string(cached ? " 500 " : " a million ") + name, count * passes, repeated(target, len, with_weft), peers);
        };
        data.resize(packed.size());
        const char *in = data.data();
        char *out = packed.data();
        Struct *to = structs.data(), *from = sources.data();
        row("unpack", to, count * sizeof(Struct), in, [=] { ok(weft_record_unpack(record, weft_bytes(in, count * size), to, count)); },
            [=] { for (size_t i = 0; i < count; i++) read(in + i * size, to[i]); });
        row("pack", out, count * size, from, [=] { ok(weft_record_pack(record, from, count, out, count * size, nullptr)); },
            [=] { for (size_t i = 0; i < count; i++) write(out + i * size, from[i]); });
    }
    weft_record_free(record);
    weft_layout_free(layout);
}

} // namespace

BENCH("layout") { one_at_a_time(); }

BENCH("record") {
    arrays<Header>("headers", ">BBHHHBBHII",
                   {WEFT_MEMBER(Header, version), WEFT_MEMBER(Header, service), WEFT_MEMBER(Header, length), WEFT_MEMBER(Header, id),
                    WEFT_MEMBER(Header, fragment), WEFT_MEMBER(Header, ttl), WEFT_MEMBER(Header, protocol), WEFT_MEMBER(Header, checksum),
                    WEFT_MEMBER(Header, source), WEFT_MEMBER(Header, destination)});
    arrays<Reading>("padded structs", ">HQiB",
                    {WEFT_MEMBER(Reading, sensor), WEFT_MEMBER(Reading, time), WEFT_MEMBER(Reading, value), WEFT_MEMBER(Reading, flags)});
    arrays<Stereo>("24-bit sample pairs", "< i24 i24", {WEFT_MEMBER(Stereo, left), WEFT_MEMBER(Stereo, right)}, WEFT_DIALECT_WIRE);
}
