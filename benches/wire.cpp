// One message into a struct, against a C function for that message with the same checks.

#include "bench.hpp"
#include "layout.hpp"

#include <simdutf.h>

namespace {

using Bytes = const uint8_t *;
// Each reader gives the bytes that it used, or 0.
#define READER(Struct) [[gnu::noipa]] size_t read(Bytes in, size_t len, Struct &out)

struct Ipv4 {
    uint8_t version, ihl, dscp, ecn;
    uint16_t length, id;
    uint8_t df, mf;
    uint16_t offset;
    uint8_t ttl, protocol;
    uint16_t checksum;
    uint32_t source, target;
    weft_slice options;
};

READER(Ipv4) {
    if (len < 20) return 0;
    size_t size = (in[0] & 15u) * 4;
    if (size < 20 || size > len) return 0;
    out.version = in[0] >> 4, out.ihl = in[0] & 15, out.dscp = in[1] >> 2, out.ecn = in[1] & 3;
    out.length = load<uint16_t>(in + 2), out.id = load<uint16_t>(in + 4);
    out.df = in[6] >> 6 & 1, out.mf = in[6] >> 5 & 1, out.offset = load<uint16_t>(in + 6) & 0x1fff;
    out.ttl = in[8], out.protocol = in[9], out.checksum = load<uint16_t>(in + 10);
    out.source = load<uint32_t>(in + 12), out.target = load<uint32_t>(in + 16);
    out.options = weft_bytes(in + 20, size - 20);
    return size;
}

struct DnsHeader {
    uint16_t id;
    uint8_t qr, opcode, aa, tc, rd, ra, z, rcode;
    uint16_t questions, answers, authorities, additionals;
};

READER(DnsHeader) {
    if (len < 12) return 0;
    out.id = load<uint16_t>(in);
    out.qr = in[2] >> 7, out.opcode = in[2] >> 3 & 15, out.aa = in[2] >> 2 & 1, out.tc = in[2] >> 1 & 1, out.rd = in[2] & 1;
    out.ra = in[3] >> 7, out.z = in[3] >> 4 & 7, out.rcode = in[3] & 15;
    out.questions = load<uint16_t>(in + 4), out.answers = load<uint16_t>(in + 6);
    out.authorities = load<uint16_t>(in + 8), out.additionals = load<uint16_t>(in + 10);
    return 12;
}

struct DnsAnswer {
    uint16_t name, type, group;
    uint32_t ttl;
    weft_slice data;
};

READER(DnsAnswer) {
    if (len < 12 || load<uint16_t>(in + 10) > len - 12) return 0;
    out.name = load<uint16_t>(in) & 0x3fff, out.type = load<uint16_t>(in + 2), out.group = load<uint16_t>(in + 4);
    out.ttl = load<uint32_t>(in + 6);
    out.data = weft_bytes(in + 12, load<uint16_t>(in + 10));
    return 12 + out.data.len;
}

struct Mqtt {
    uint8_t type, flags;
    weft_slice body;
};

READER(Mqtt) {
    uint64_t size = 0;
    size_t at = 1;
    for (unsigned shift = 0;; shift += 7) {
        if (at >= len || (shift == 63 && in[at] > 1)) return 0;
        size |= uint64_t(in[at] & 127) << shift;
        if (in[at++] < 128) break;
    }
    if (size > len - at) return 0;
    out.type = in[0] >> 4, out.flags = in[0] & 15, out.body = weft_bytes(in + at, size);
    return at + size;
}

template <class Length> bool take(Bytes &in, Bytes end, weft_slice &out) {
    if (size_t(end - in) < sizeof(Length) || load<Length>(in) > size_t(end - in) - sizeof(Length)) return false;
    out = weft_bytes(in + sizeof(Length), load<Length>(in));
    in += sizeof(Length) + out.len;
    return true;
}

struct MqttConnect {
    uint8_t level, user, password, retain, qos, will, clean;
    uint16_t keep_alive;
    weft_slice client;
};

READER(MqttConnect) {
    weft_slice client;
    Bytes at = in + 10;
    if (len < 10 || memcmp(in, "\0\4MQTT", 6) != 0 || !take<uint16_t>(at, in + len, client)) return 0;
    if (!simdutf::validate_utf8(client.ptr, client.len)) return 0;
    out.level = in[6], out.user = in[7] >> 7, out.password = in[7] >> 6 & 1, out.retain = in[7] >> 5 & 1, out.qos = in[7] >> 3 & 3;
    out.will = in[7] >> 2 & 1, out.clean = in[7] >> 1 & 1, out.keep_alive = load<uint16_t>(in + 8), out.client = client;
    return size_t(at - in);
}

struct TlsRecord {
    uint8_t type;
    uint16_t version;
    weft_slice fragment;
};

READER(TlsRecord) {
    Bytes at = in + 3;
    if (len < 3 || !take<uint16_t>(at, in + len, out.fragment)) return 0;
    out.type = in[0], out.version = load<uint16_t>(in + 1);
    return size_t(at - in);
}

struct ClientHello {
    uint32_t length;
    uint16_t version;
    uint8_t random[32];
    weft_slice session, suites, compressions, extensions;
};

READER(ClientHello) {
    weft_slice session, suites, compressions, extensions;
    Bytes at = in + 38, end = in + len;
    if (len < 38 || in[0] != 1 || !take<uint8_t>(at, end, session) || !take<uint16_t>(at, end, suites) || suites.len % 2) return 0;
    if (!take<uint8_t>(at, end, compressions) || !take<uint16_t>(at, end, extensions)) return 0;
    out.length = load<uint32_t>(in) & 0xffffff, out.version = load<uint16_t>(in + 4);
    memcpy(out.random, in + 6, 32);
    out.session = session, out.suites = suites, out.compressions = compressions, out.extensions = extensions;
    return size_t(at - in);
}

std::mt19937 chance(1);

// Random bytes after their length.
template <class Length> std::string prefixed(size_t len) {
    std::string bytes = noise(sizeof(Length) + len, chance);
    store(bytes.data(), Length(len));
    return bytes;
}

template <class Struct, class Make, class... Member>
void add(Family &family, const char *name, const char *spec, Make make, Member Struct::*...member) {
    constexpr size_t count = 200, passes = 50;
    std::string data;
    std::vector<size_t> starts;
    for (size_t i = 0; i < count; i++) starts.push_back(data.size()), data += make();
    starts.push_back(data.size());
    Struct out;
    const weft_member members[] = {{size_t(reinterpret_cast<char *>(&(out.*member)) - reinterpret_cast<char *>(&out)), sizeof(out.*member)}...};
    weft_layout *layout = compile(spec, WEFT_DIALECT_WIRE);
    weft_record *record;
    ok(weft_record_new(layout, members, std::size(members), sizeof out, &record));
    auto each = [&](auto unpack) {
        return [&, unpack](auto &results) {
            memset(&out, 0, sizeof out);
            for (size_t pass = checking<decltype(results)> ? 1 : passes; pass > 0; pass--) {
                for (size_t i = 0; i < count; i++) {
                    results.number(unpack(weft_bytes(&data[starts[i]], starts[i + 1] - starts[i])));
                    results.bytes(&out, sizeof out);
                }
            }
        };
    };
    family.add(name, count * passes, each([&](weft_slice message) {
        size_t used;
        ok(weft_record_unpack_one(record, message, &out, &used));
        return used;
    }), each([&](weft_slice message) { return read(reinterpret_cast<Bytes>(message.ptr), message.len, out); }));
    weft_record_free(record);
    weft_layout_free(layout);
}

} // namespace

BENCH("wire") {
    Family family("a message into a struct", "hand-written C", 0.4, 0.25);
    add(family, "IPv4 header",
        "version:u4 ihl:u4 dscp:u6 ecn:u2 length:u16 id:u16 _:u1 df:u1 mf:u1 offset:u13 "
        "ttl:u8 protocol:u8 checksum:u16 source:u32 target:u32 options:bytes[ihl*4-20]",
        [] { return (chance() % 10 ? "\x45" : "\x47") + noise(27 + chance() % 80, chance); }, &Ipv4::version, &Ipv4::ihl, &Ipv4::dscp, &Ipv4::ecn,
        &Ipv4::length, &Ipv4::id, &Ipv4::df, &Ipv4::mf, &Ipv4::offset, &Ipv4::ttl, &Ipv4::protocol, &Ipv4::checksum, &Ipv4::source,
        &Ipv4::target, &Ipv4::options);
    add(family, "DNS header", "u16 u1 u4 u1 u1 u1 u1 u3 u4 u16 u16 u16 u16", [] { return noise(28 + chance() % 40, chance); }, &DnsHeader::id,
        &DnsHeader::qr, &DnsHeader::opcode, &DnsHeader::aa, &DnsHeader::tc, &DnsHeader::rd, &DnsHeader::ra, &DnsHeader::z, &DnsHeader::rcode,
        &DnsHeader::questions, &DnsHeader::answers, &DnsHeader::authorities, &DnsHeader::additionals);
    add(family, "DNS answer", "_:u2 name:u14 type:u16 class:u16 ttl:u32 data:bytes[u16]",
        [] { return noise(10, chance) + prefixed<uint16_t>(chance() % 2 ? 4 : 16); }, &DnsAnswer::name, &DnsAnswer::type, &DnsAnswer::group,
        &DnsAnswer::ttl, &DnsAnswer::data);
    add(family, "MQTT packet", "type:u4 flags:u4 body:bytes[uleb]",
        [] { return noise(1, chance) + (chance() % 8 ? prefixed<uint8_t>(chance() % 100) : "\x90\1" + noise(144, chance)); }, &Mqtt::type,
        &Mqtt::flags, &Mqtt::body);
    add(family, "MQTT CONNECT", "0x0004 'MQTT' level:u8 u1 u1 u1 u2 u1 u1 _:u1 keep_alive:u16 client:text[u16]",
        [] { return std::string("\0\4MQTT", 6) + noise(4, chance) + std::string("\0\x0dsensor-", 9) + std::to_string(100000 + chance() % 900000); },
        &MqttConnect::level, &MqttConnect::user, &MqttConnect::password, &MqttConnect::retain, &MqttConnect::qos, &MqttConnect::will,
        &MqttConnect::clean, &MqttConnect::keep_alive, &MqttConnect::client);
    add(family, "TLS record", "type:u8 version:u16 fragment:bytes[u16]", [] { return noise(3, chance) + prefixed<uint16_t>(chance() % 200); },
        &TlsRecord::type, &TlsRecord::version, &TlsRecord::fragment);
    add(family, "TLS ClientHello",
        "0x01 length:u24 version:u16 random:bytes[32] session:bytes[u8] suites:u16[u16/2] compressions:bytes[u8] extensions:bytes[u16]",
        [] { return "\1" + noise(37, chance) + prefixed<uint8_t>(32) + prefixed<uint16_t>(2 * (5 + chance() % 20)) + prefixed<uint8_t>(1) + prefixed<uint16_t>(80); },
        &ClientHello::length, &ClientHello::version, &ClientHello::random, &ClientHello::session, &ClientHello::suites,
        &ClientHello::compressions, &ClientHello::extensions);

    scaling("a long line, asked for after every 16 bytes", 1 << 20, [](size_t size) {
        return [size] {
            weft_layout *line = compile("line:bytes[until 0x0d0a]", WEFT_DIALECT_WIRE);
            weft_binary *input;
            weft_pointer *at;
            weft_values *values;
            ok(weft_binary_new(weft_text(""), &input)), ok(weft_pointer_new(input, 0, &at)), ok(weft_values_new(&values));
            for (size_t len = 0; weft_pointer_unpack(at, line, values) == WEFT_NEED_MORE; len += 16) {
                ok(weft_binary_append(input, weft_text(len < size ? "sixteen of these" : "\r\n")));
            }
            weft_values_free(values), weft_pointer_free(at), weft_binary_free(input), weft_layout_free(line);
        };
    });
}
