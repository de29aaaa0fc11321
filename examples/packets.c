// Lists the packets of a pcap capture while it arrives on standard input: Ethernet, IPv4, IPv6, UDP and
// TCP, with the names that DNS asks for and that TLS clients send.
//
//     packets [BYTES_A_READ] < capture.pcap

#define _POSIX_C_SOURCE 200809L

#include <weft.h>

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { LARGEST_READ = 65536, LARGEST_FRAME = 262144, LONGEST_NAME = 255 };
enum { ETHERNET = 1, IPV4 = 0x0800, IPV6 = 0x86dd, VLAN = 0x8100, OUTER_VLAN = 0x88a8 };
enum { HOP_BY_HOP = 0, TCP = 6, UDP = 17, ROUTING = 43, FRAGMENT = 44, DESTINATION = 60 };
enum { DNS_PORT = 53, MDNS_PORT = 5353, DNS_LABEL = 0, DNS_POINTER = 3, SERVER_NAME = 0 };

static _Noreturn void fail(const char *reason) {
    fflush(stdout);
    fprintf(stderr, "packets: %s\n", reason);
    exit(1);
}

static void must(weft_status status) {
    if (status != WEFT_OK) fail(weft_last_error());
}

// The messages. Each has a struct, and a record that fills it.

typedef struct { uint32_t number; } single;
typedef struct { uint32_t type; weft_slice data; } tagged;
typedef struct { uint32_t seconds, fraction, captured, length; weft_slice frame; } capture;
typedef struct { uint8_t target[6], source[6]; uint16_t type; } ethernet;
typedef struct { uint8_t version, ihl, more, protocol, source[4], target[4]; uint16_t length, offset; weft_slice options; } ipv4;
typedef struct { uint8_t version, next; uint16_t length, source[8], target[8]; } ipv6;
typedef struct { uint8_t next, more; uint16_t offset; } ipv6_fragment;
typedef struct { uint16_t source, target, length; } udp;
typedef struct { uint16_t source, target; uint32_t sequence; uint8_t words, flags[8]; weft_slice options; } tcp;
typedef struct { weft_slice session, suites, compressions; } client_hello;

static struct {
    weft_record *file, *capture, *ethernet, *vlan, *ipv4, *ipv6, *ipv6_option, *ipv6_fragment, *udp, *tcp, *length;
    weft_record *dns, *dns_kind, *dns_label, *dns_pointer, *dns_type, *handshake, *client_hello, *extension, *server_name;
} the;

// They are freed at the end.
static weft_record *records[sizeof the / sizeof(weft_record *)];
static size_t record_count;

static weft_record *new_record(const char *spec, const weft_member *members, size_t count, size_t size) {
    weft_layout *layout;
    must(weft_layout_new(weft_text(spec), WEFT_DIALECT_WIRE, &layout));
    must(weft_record_new(layout, members, count, size, &records[record_count]));
    weft_layout_free(layout);
    return records[record_count++];
}

#define M(name) WEFT_MEMBER(message, name)
#define BIND(record, type, spec, ...) \
    do { \
        typedef type message; \
        const weft_member members[] = {__VA_ARGS__}; \
        the.record = new_record(spec, members, sizeof members / sizeof *members, sizeof(message)); \
    } while (0)

static void bind_protocols(void) {
    BIND(ethernet, ethernet, "target:bytes[6] source:bytes[6] type:u16", M(target), M(source), M(type));
    BIND(vlan, ethernet, "_:u16 type:u16", M(type));
    BIND(ipv4, ipv4,
         "version:u4 ihl:u4 _:u8 length:u16 _:u16 _:u2 more:u1 offset:u13 _:u8 protocol:u8 _:u16 "
         "source:bytes[4] target:bytes[4] options:bytes[ihl*4-20]",
         M(version), M(ihl), M(length), M(more), M(offset), M(protocol), M(source), M(target), M(options));
    BIND(ipv6, ipv6, "version:u4 _:u28 length:u16 next:u8 _:u8 source:u16[8] target:u16[8]",
         M(version), M(length), M(next), M(source), M(target));
    BIND(ipv6_option, tagged, "next:u8 options:bytes[u8*8+6]", M(type), M(data));
    BIND(ipv6_fragment, ipv6_fragment, "next:u8 _:u8 offset:u13 _:u2 more:u1 _:u32", M(next), M(offset), M(more));
    BIND(udp, udp, "source:u16 target:u16 length:u16 _:u16", M(source), M(target), M(length));
    BIND(tcp, tcp, "source:u16 target:u16 sequence:u32 _:u32 words:u4 _:u4 flags:u1[8] _:bytes[6] options:bytes[words*4-20]",
         M(source), M(target), M(sequence), M(words), M(flags), M(options));
    BIND(length, single, "length:u16", M(number));
    BIND(dns, single, "_:u32 questions:u16 _:bytes[6]", M(number));
    BIND(dns_kind, single, "label_kind:u2 _:u6", M(number));
    BIND(dns_label, tagged, "_:u2 label:bytes[u6]", M(data));
    BIND(dns_pointer, single, "_:u2 label_offset:u14", M(number));
    BIND(dns_type, single, "question_type:u16 _:u16", M(number));
    BIND(handshake, single, "0x1603 _:u8 _:u16 0x01 length:u24", M(number));
    BIND(client_hello, client_hello, "0x03 _:u8 _:bytes[32] session:bytes[u8] suites:u16[u16/2] compressions:bytes[u8]",
         M(session), M(suites), M(compressions));
    BIND(extension, tagged, "type:u16 extension:bytes[u16]", M(type), M(data));
    BIND(server_name, tagged, "_:u16 0x00 host_name:bytes[u16]", M(data));
}

// One packet. A function that reads it gives false once it has reported a fault.

// Whether bytes may be missing with no fault in the packet: the capture dropped them, or they are in another.
static bool is_partial;

static bool report(bool is_short, const char *cause) {
    must(weft_printf(" [%s: %s]", is_short && is_partial ? "cut" : "malformed", cause));
    return false;
}

static weft_slice after(weft_slice data, size_t len) { return weft_bytes(data.ptr + len, data.len - len); }

// Reads a message, and passes it.
static bool take(weft_slice *data, const weft_record *record, void *message) {
    size_t used;
    weft_status status = weft_record_unpack_one(record, *data, message, &used);
    *data = after(*data, used);
    return status == WEFT_OK || report(status == WEFT_ERR_TRUNCATED, weft_last_error());
}

// Drops what follows a payload of `len` bytes, such as Ethernet's padding.
static bool keep(weft_slice *data, int64_t len) {
    if (len < 0) return report(false, "a length is less than its header's");
    if ((size_t)len > data->len) return is_partial || report(false, "a length is more than the packet's");
    data->len = (size_t)len;
    return true;
}

// A name is any bytes, and must not drive the terminal.
static void print_name(weft_slice name) {
    for (size_t i = 0; i < name.len; i++) {
        unsigned char byte = (unsigned char)name.ptr[i];
        must(byte > ' ' && byte <= '~' && byte != '\\' ? weft_printf("%c", byte) : weft_printf("\\x%02x", byte));
    }
}

static bool dns_name(weft_slice message, weft_slice *rest) {
    weft_slice elsewhere;
    for (size_t len = 0, steps = 0; len < LONGEST_NAME && steps < LONGEST_NAME; steps++) {
        weft_slice ahead = *rest;
        single kind, offset;
        tagged label;
        if (!take(&ahead, the.dns_kind, &kind)) return false;
        if (kind.number == DNS_POINTER) {
            if (!take(rest, the.dns_pointer, &offset)) return false;
            if (offset.number >= message.len) return report(true, "a name goes on outside its message");
            elsewhere = after(message, offset.number);
            rest = &elsewhere;
            continue;
        }
        if (kind.number != DNS_LABEL) return report(false, "a label is of no known kind");
        if (!take(rest, the.dns_label, &label)) return false;
        print_name(label.data);
        if (label.data.len > 0 || len == 0) putchar('.');
        if (label.data.len == 0) return true;
        len += label.data.len + 1;
    }
    return report(false, "a name is too long, or goes in a circle");
}

static bool list_dns(weft_slice message) {
    weft_slice rest = message;
    single questions, type;
    if (!take(&rest, the.dns, &questions)) return false;
    fputs(" DNS", stdout);
    for (; questions.number > 0; questions.number--) {
        putchar(' ');
        if (!dns_name(message, &rest) || !take(&rest, the.dns_type, &type)) return false;
    }
    return true;
}

// Says nothing of a segment that does not start with a ClientHello.
static bool list_tls(weft_slice data) {
    single length;
    size_t used;
    client_hello hello;
    tagged extension, name;
    if (weft_record_unpack_one(the.handshake, data, &length, &used) != WEFT_OK) return true;
    fputs(" TLS", stdout);
    data = after(data, used);
    is_partial = length.number > data.len;
    if (!keep(&data, length.number) || !take(&data, the.client_hello, &hello)) return false;
    if (data.len == 0 && !is_partial) return true;
    if (!take(&data, the.length, &length) || !keep(&data, length.number)) return false;
    while (data.len > 0 || is_partial) {
        if (!take(&data, the.extension, &extension)) return false;
        if (extension.type != SERVER_NAME) continue;
        is_partial = false;
        if (!take(&extension.data, the.server_name, &name)) return false;
        putchar(' ');
        print_name(name.data);
        break;
    }
    return true;
}

static bool list_udp(weft_slice data) {
    udp header;
    if (!take(&data, the.udp, &header)) return false;
    must(weft_printf(" UDP %d > %d", header.source, header.target));
    if (!keep(&data, header.length - 8)) return false;
    must(weft_printf(" length %d", header.length - 8));
    bool is_dns = header.source == DNS_PORT || header.target == DNS_PORT || header.target == MDNS_PORT;
    return !is_dns || list_dns(data);
}

// `len` is what IP says, which is more than `data` has if the capture cut it.
static bool list_tcp(weft_slice data, size_t len) {
    tcp header;
    single length;
    if (!take(&data, the.tcp, &header)) return false;
    must(weft_printf(" TCP %d > %d flags [", header.source, header.target));
    for (int flag = 7; flag >= 0; flag--) {
        if (header.flags[flag]) putchar("WEU.PRSF"[flag]);
    }
    must(weft_printf("] seq %d length %d", header.sequence, len - header.words * 4u));
    if (data.len == 0 || (header.source != DNS_PORT && header.target != DNS_PORT)) return list_tls(data);
    // A message may go on in the next segment.
    is_partial = true;
    if (!take(&data, the.length, &length)) return false;
    is_partial = length.number > data.len;
    return keep(&data, length.number) && list_dns(data);
}

// `offset` is a fragment's, in units of eight bytes. Only the first has the next header.
static bool list_transport(unsigned protocol, unsigned offset, weft_slice data, size_t len) {
    if (offset == 0 && protocol == UDP) return list_udp(data);
    if (offset == 0 && protocol == TCP) return list_tcp(data, len);
    must(offset > 0 ? weft_printf(" fragment at %d", offset * 8) : weft_printf(" protocol %d", protocol));
    return true;
}

static bool list_ipv4(weft_slice data) {
    ipv4 header;
    if (!take(&data, the.ipv4, &header)) return false;
    if (header.version != 4) return report(false, "the version is not 4");
    const uint8_t *from = header.source, *to = header.target;
    must(weft_printf(" IPv4 %d.%d.%d.%d > %d.%d.%d.%d", from[0], from[1], from[2], from[3], to[0], to[1], to[2], to[3]));
    int len = header.length - header.ihl * 4;
    if (!keep(&data, len)) return false;
    is_partial = header.more || (size_t)len > data.len;
    return list_transport(header.protocol, header.offset, data, (size_t)len);
}

// The first of the longest runs of two or more zeros is left out.
static void print_ipv6(const char *before, const uint16_t groups[8]) {
    int gap = 8, gap_len = 1;
    for (int i = 0, zeros = 0; i < 8; i++) {
        zeros = groups[i] == 0 ? zeros + 1 : 0;
        if (zeros > gap_len) gap_len = zeros, gap = i + 1 - zeros;
    }
    fputs(before, stdout);
    for (int i = 0; i < 8; i += i == gap ? gap_len : 1) {
        must(i == gap ? weft_printf("::") : weft_printf("%s%x", i == 0 || i == gap + gap_len ? "" : ":", groups[i]));
    }
}

static bool list_ipv6(weft_slice data) {
    ipv6 header;
    if (!take(&data, the.ipv6, &header)) return false;
    if (header.version != 6) return report(false, "the version is not 6");
    print_ipv6(" IPv6 ", header.source);
    print_ipv6(" > ", header.target);
    if (!keep(&data, header.length)) return false;
    size_t missing = header.length - data.len;
    tagged option = {.type = header.next};
    ipv6_fragment fragment = {0};
    is_partial = missing > 0;
    while (fragment.offset == 0) {
        if (option.type == HOP_BY_HOP || option.type == ROUTING || option.type == DESTINATION) {
            if (!take(&data, the.ipv6_option, &option)) return false;
        } else if (option.type == FRAGMENT) {
            if (!take(&data, the.ipv6_fragment, &fragment)) return false;
            option.type = fragment.next;
            is_partial |= fragment.more;
        } else {
            break;
        }
    }
    return list_transport(option.type, fragment.offset, data, data.len + missing);
}

static void print_mac(const char *before, const uint8_t mac[6]) {
    must(weft_printf("%s%02x:%02x:%02x:%02x:%02x:%02x", before, mac[0], mac[1], mac[2], mac[3], mac[4], mac[5]));
}

static bool list_ethernet(weft_slice data) {
    ethernet header;
    if (!take(&data, the.ethernet, &header)) return false;
    print_mac(" ", header.source);
    print_mac(" > ", header.target);
    while (header.type == VLAN || header.type == OUTER_VLAN) {
        if (!take(&data, the.vlan, &header)) return false;
    }
    if (header.type == IPV4) return list_ipv4(data);
    if (header.type == IPV6) return list_ipv6(data);
    must(weft_printf(" type 0x%04x", header.type));
    return true;
}

// The file.

static weft_binary *input;
static weft_pointer *place;
static size_t read_size = LARGEST_READ;

// Reads until a whole message has come. Its slices hold until the next call.
static weft_status await(const weft_record *record, void *message) {
    static char bytes[LARGEST_READ];
    weft_status status;
    while ((status = weft_pointer_unpack_record(place, record, message)) == WEFT_NEED_MORE) {
        fflush(stdout);
        ssize_t len = read(STDIN_FILENO, bytes, read_size);
        if (len < 0 && errno == EINTR) continue;
        if (len < 0) fail(strerror(errno));
        must(weft_binary_trim(input, place));
        must(len > 0 ? weft_binary_append(input, weft_bytes(bytes, (size_t)len)) : weft_binary_freeze(input));
    }
    return status;
}

// Binds `the.capture` in the file's byte order, and gives the digits in its fractions of a second.
static int read_file_header(void) {
    typedef struct { uint32_t magic, link; } file_header;
    static const struct { uint32_t magic, ethernet; char order; int digits; } kinds[] = {
        {0xa1b2c3d4, ETHERNET, '>', 6}, {0xd4c3b2a1, ETHERNET * 0x1000000, '<', 6},
        {0xa1b23c4d, ETHERNET, '>', 9}, {0x4d3cb2a1, ETHERNET * 0x1000000, '<', 9},
    };
    file_header header;
    BIND(file, file_header, "magic:u32 _:bytes[16] link:u32", M(magic), M(link));
    if (await(the.file, &header) != WEFT_OK) fail("not a pcap file: it is too short");
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (kinds[i].magic != header.magic) continue;
        if (kinds[i].ethernet != header.link) fail("not a capture of Ethernet");
        char spec[] = "> seconds:u32 fraction:u32 captured:u32 length:u32 frame:bytes[captured]";
        spec[0] = kinds[i].order;
        BIND(capture, capture, spec, M(seconds), M(fraction), M(captured), M(length), M(frame));
        return kinds[i].digits;
    }
    fail("not a pcap file");
}

int main(int argc, char **argv) {
    char *end = "";
    long wanted = argc > 1 ? strtol(argv[1], &end, 10) : LARGEST_READ;
    if (argc > 2 || *end || wanted < 1) {
        fprintf(stderr, "usage: packets [BYTES_A_READ] < capture.pcap\n");
        return 2;
    }
    if (wanted < LARGEST_READ) read_size = (size_t)wanted;
    must(weft_binary_new(weft_text(""), &input));
    must(weft_pointer_new(input, 0, &place));
    bind_protocols();
    int digits = read_file_header();

    // A damaged length is refused at once, and not waited for.
    must(weft_set_limit(WEFT_LIMIT_RESULT_SIZE, LARGEST_FRAME));
    capture packet;
    weft_status status;
    while ((status = await(the.capture, &packet)) == WEFT_OK) {
        must(weft_printf("%d.%0*d", packet.seconds, digits, packet.fraction));
        is_partial = packet.captured < packet.length;
        if (list_ethernet(packet.frame) && packet.captured < packet.length) {
            must(weft_printf(" [cut: %d of %d bytes were captured]", packet.captured, packet.length));
        }
        putchar('\n');
    }
    if (status != WEFT_ERR_TRUNCATED) must(status);
    size_t left;
    must(weft_pointer_remaining(place, &left));
    if (left > 0) fail("the file ends within a packet");

    while (record_count > 0) weft_record_free(records[--record_count]);
    weft_pointer_free(place);
    weft_binary_free(input);
    if (fflush(stdout) != 0 || ferror(stdout)) fail("cannot write the list");
    return 0;
}
