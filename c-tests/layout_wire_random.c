// Random wire layouts, against bytes that are written here one bit at a time. Each message is read
// hard against a guard page, at every cut, into values and into a struct, and packed from both.

#include "guard_pages.h"
#include "layouts.h"

#include <math.h>

enum { MOST_FIELDS = 120, MOST_ITEMS = 20, LONGEST = 8000 };

static struct {
    char spec[LONGEST], *end;
    uint8_t bytes[LONGEST], fields[LONGEST];
    size_t bits, count, struct_size;
    bool is_big, is_fixed;
    weft_value values[MOST_FIELDS], items[MOST_FIELDS][MOST_ITEMS];
    weft_member members[MOST_FIELDS];
    bool is_slice[MOST_FIELDS];
} made;

#define SPEC(...) (made.end += sprintf(made.end, __VA_ARGS__))

static void put_bits(uint64_t number, unsigned width) {
    for (unsigned i = 0; i < width; i++, made.bits++) {
        unsigned bit = number >> (made.is_big ? width - 1 - i : i) & 1;
        made.bytes[made.bits / 8] |= (uint8_t)(bit << (made.is_big ? 7 - made.bits % 8 : made.bits % 8));
    }
}

static void put_uleb(uint64_t number) {
    for (; number > 127; number /= 128) put_bits(128 + number % 128, 8);
    put_bits(number, 8);
}

// Gives the member's bytes among the expected ones.
static uint8_t *add_value(weft_value value, size_t size) {
    made.struct_size += random_below(5) ? 0 : random_below(9);
    made.values[made.count] = value;
    made.members[made.count++] = (weft_member){made.struct_size, size};
    return made.fields + (made.struct_size += size) - size;
}

static size_t size_for(unsigned width) {
    size_t size = 1;
    while (8 * size < width || (size < 8 && !random_below(3))) size *= 2;
    return size;
}

static weft_value put_integer(unsigned width, bool is_signed) {
    uint64_t mask = UINT64_MAX >> (64 - width), number = (random_below(4) ? random_bits() : 0 - (uint64_t)random_below(2)) & mask;
    put_bits(number, width);
    if (is_signed && number >> (width - 1)) number |= ~mask;
    return is_signed ? weft_value_int((int64_t)number) : weft_value_uint(number);
}

static void add_integer(unsigned width) {
    bool is_signed = random_below(2);
    size_t size = size_for(width);
    SPEC("%c%u ", is_signed ? 'i' : 'u', width);
    weft_value value = put_integer(width, is_signed);
    set_member(add_value(value, size), size, value.data.u);
}

static void add_bit_fields(void) {
    for (size_t left = 1 + random_below(4); left > 0 || made.bits % 8; left -= left > 0) {
        unsigned width = left ? 1 + (unsigned)random_below(random_below(4) ? 12 : 64) : 8 - made.bits % 8;
        if (random_below(6)) {
            add_integer(width);
        } else {
            SPEC("_:u%u ", width), put_bits(0, width);
        }
    }
}

static void add_float(void) {
    static const float unusual[] = {0, -0.0f, 1e-40f, -1e-45f, 3.4028235e38f, 1.17549435e-38f, INFINITY};
    float single = random_below(3) ? (float)(int32_t)random_bits() / 1024 : unusual[random_below(COUNT(unusual))];
    double wide = single;
    uint32_t single_bits;
    uint64_t wide_bits;
    memcpy(&single_bits, &single, 4), memcpy(&wide_bits, &wide, 8);
    bool is_wide = random_below(2), has_wide_member = is_wide || random_below(2);
    SPEC(is_wide ? "f64 " : "f32 ");
    put_bits(is_wide ? wide_bits : single_bits, is_wide ? 64 : 32);
    size_t size = has_wide_member ? 8 : 4;
    set_member(add_value(weft_value_float(wide), size), size, has_wide_member ? wide_bits : single_bits);
}

// Writes a field's type and a count of `len`. Says whether that is a plain number.
static bool add_count(const char *type, size_t len) {
    int name = (int)made.count;
    switch (made.is_fixed ? 0 : random_below(6)) {
    case 0:
        return SPEC("%s[%d] ", type, (int)len), true;
    case 1:
        return SPEC("%s[u16-2] ", type), put_bits(len + 2, 16), false;
    case 2:
        return SPEC("%s[uleb/9] ", type), put_uleb(len * 9), false;
    case 3:
        return add_integer(2), SPEC("%s[u6] ", type), put_bits(len, 6), false;
    case 4:
        SPEC("n%d:uleb ", name), put_uleb(len);
        set_member(add_value(weft_value_uint(len), 8), 8, len);
        break;
    default:
        SPEC("n%d:u7 ", name), put_bits(len, 7);
        set_member(add_value(weft_value_uint(len), 2), 2, len);
        add_integer(9);
    }
    if (random_below(2)) SPEC("bytes[u8] "), put_bits(0, 8), made.is_slice[made.count] = true;
    if (made.is_slice[made.count]) {
        weft_slice empty = weft_bytes(made.bytes + made.bits / 8, 0);
        memcpy(add_value(weft_value_bytes(empty), sizeof empty), &empty, sizeof empty);
    }
    return SPEC("%s[n%d] ", type, name), false;
}

// A value whose packed bytes began at `start`.
static void add_slice(weft_value value, size_t start) {
    weft_slice slice = weft_bytes(made.bytes + start, made.bits / 8 - start);
    made.is_slice[made.count] = true;
    memcpy(add_value(value, sizeof slice), &slice, sizeof slice);
}

static void add_list(void) {
    unsigned width = 8 * (1 + (unsigned)random_below(8));
    bool is_signed = random_below(2);
    char type[8];
    sprintf(type, "%c%u", is_signed ? 'i' : 'u', width);
    size_t len = random_below(MOST_ITEMS), size = size_for(width);
    bool is_array = add_count(type, len);
    size_t start = made.bits / 8;
    weft_value *items = made.items[made.count];
    for (size_t i = 0; i < len; i++) items[i] = put_integer(width, is_signed);
    if (!is_array) {
        add_slice(weft_value_list(items, len), start);
        return;
    }
    uint8_t *member = add_value(weft_value_list(items, len), len * size);
    for (size_t i = 0; i < len; i++) set_member(member + i * size, size, items[i].data.u);
}

static void add_string(void) {
    bool is_text = random_below(2), is_ended = !made.is_fixed && !random_below(4);
    size_t len = random_below(random_below(2) ? 8 : 40);
    bool is_array = !is_ended && add_count(is_text ? "text" : "bytes", len);
    size_t start = made.bits / 8, used = is_array && is_text ? random_below(len + 1) : len;
    while (made.bits / 8 < start + used) {
        bool is_accent = start + used - made.bits / 8 > 1 && !random_below(20);
        if (is_accent) put_bits(0xc3, 8);
        put_bits(is_accent ? 0xa9 : random_below(9) ? 'a' + random_below(26) : '\r', 8);
    }
    made.bits = 8 * (start + len);
    weft_value value = (is_text ? weft_value_text : weft_value_bytes)(weft_bytes(made.bytes + start, used));
    if (is_array) memcpy(add_value(value, len), made.bytes + start, len);
    else add_slice(value, start);
    if (is_ended) SPEC("%s[until 0x0d0a] ", is_text ? "text" : "bytes"), put_bits('\r', 8), put_bits('\n', 8);
}

static void add_filler(void) {
    size_t len = 1 + random_below(10);
    if (random_below(2)) {
        SPEC("align[%d] ", (int)len);
        while (made.bits / 8 % len) made.bits += 8;
        return;
    }
    SPEC("0x");
    while (len-- > 0) {
        unsigned byte = random_bits() & 0xff;
        SPEC("%02x", byte), put_bits(byte, 8);
    }
    SPEC(" ");
}

static void make_layout(void) {
    memset(&made, 0, sizeof made);
    memset(made.fields, '#', sizeof made.fields);
    made.end = made.spec, made.is_big = true, made.is_fixed = !random_below(3);
    for (size_t left = 1 + random_below(random_below(4) ? 4 : 20); left > 0 || !made.bits || !made.struct_size; left -= left > 0) {
        if (!random_below(5)) SPEC((made.is_big = random_below(2)) ? "> " : "< ");
        static void (*const adders[])(void) = {add_bit_fields, add_bit_fields, add_float, add_list, add_string, add_string, add_filler};
        size_t choice = random_below(COUNT(adders) + 3);
        if (choice < COUNT(adders)) adders[choice]();
        else add_integer(8 * (1 + (unsigned)random_below(8)));
    }
}

// The struct must be as expected, with slices that point into `data`.
static bool has_fields_of(const char *fields, const char *data) {
    static uint8_t expected[LONGEST];
    memcpy(expected, made.fields, made.struct_size);
    for (size_t i = 0; i < made.count; i++) {
        weft_slice slice;
        if (!made.is_slice[i]) continue;
        memcpy(&slice, expected + made.members[i].offset, sizeof slice);
        slice.ptr = data + (slice.ptr - (const char *)made.bytes);
        memcpy(expected + made.members[i].offset, &slice, sizeof slice);
    }
    return CHECK_SLICE(weft_bytes(fields, made.struct_size), weft_bytes(expected, made.struct_size));
}

static bool has_values(void) { return CHECK(same_values(weft_values_data(values), weft_values_len(values), made.values, made.count)); }

static void arrives_in_pieces(const weft_layout *layout, const weft_record *record, weft_slice message, char *fields) {
    weft_binary *binary;
    weft_pointer *pointer, *other;
    CHECK_OK(weft_binary_new(LITERAL("old"), &binary));
    CHECK_OK(weft_pointer_new(binary, 3, &pointer));
    CHECK_OK(weft_pointer_clone(pointer, &other));
    for (size_t at = 0, len; at < message.len; at += len) {
        CHECK_STATUS(weft_pointer_unpack(pointer, layout, values), WEFT_NEED_MORE);
        CHECK_STATUS(weft_pointer_unpack_record(other, record, fields), WEFT_NEED_MORE);
        len = random_below(8) ? 1 : 1 + random_below(message.len - at);
        CHECK_OK(weft_binary_append(binary, weft_bytes(message.ptr + at, len)));
    }
    CHECK(weft_pointer_unpack(pointer, layout, values) == WEFT_OK && has_values());
    CHECK(weft_pointer_unpack_record(other, record, fields) == WEFT_OK && has_fields_of(fields, weft_binary_view(binary).ptr + 3));
    CHECK(weft_pointer_index(pointer) == 3 + message.len && weft_pointer_index(other) == 3 + message.len);
    weft_pointer_free(pointer), weft_pointer_free(other), weft_binary_free(binary);
}

int main(void) {
    guarded data_memory = map_guarded(LONGEST), struct_memory = map_guarded(LONGEST);
    dialect = WEFT_DIALECT_WIRE;
    CHECK_OK(weft_values_new(&values));
    for (size_t round = rounds(4000); round > 0 && !checks_failed; round--) {
        make_layout();
        weft_slice message = weft_bytes(made.bytes, made.bits / 8);
        weft_layout *layout = compile(made.spec);
        weft_record *record;
        size_t used, len;
        CHECK_OK(weft_record_new(layout, made.members, made.count, made.struct_size, &record));
        char *fields = memset(round % 2 ? struct_memory.start : struct_memory.end - made.struct_size, '#', made.struct_size);
        for (size_t cut = 0; cut < message.len; cut += 1 + message.len / 40) {
            weft_slice part = weft_bytes(memcpy(data_memory.end - cut, message.ptr, cut), cut);
            CHECK_STATUS(weft_layout_unpack(layout, part, values, NULL), WEFT_ERR_TRUNCATED);
            CHECK_STATUS(weft_record_unpack_one(record, part, fields, NULL), WEFT_ERR_TRUNCATED);
        }
        CHECK(fields[0] == '#' && memcmp(fields, fields + 1, made.struct_size - 1) == 0);

        size_t extra = random_below(2) ? 0 : random_below(20);
        char *data = memcpy(round % 3 ? data_memory.end - message.len - extra : data_memory.start, message.ptr, message.len);
        CHECK(weft_layout_unpack(layout, weft_bytes(data, message.len + extra), values, &used) == WEFT_OK && has_values() && used == message.len);
        CHECK(weft_record_unpack_one(record, weft_bytes(data, message.len + extra), fields, &used) == WEFT_OK && has_fields_of(fields, data));
        CHECK_INT(used, message.len);

        static char packed[LONGEST];
        packs(made.spec, message, made.values, made.count, __FILE__, __LINE__);
        CHECK_OK(weft_record_pack_one(record, fields, memset(packed, '#', message.len + 1), sizeof packed, &len));
        CHECK(CHECK_SLICE(weft_bytes(packed, len), message) && packed[len] == '#');
        if (made.is_fixed) {
            CHECK(weft_record_unpack(record, message, memset(fields, '#', made.struct_size), 1) == WEFT_OK && has_fields_of(fields, data));
            CHECK(weft_record_pack(record, fields, 1, memset(packed, '#', len), len, &len) == WEFT_OK && CHECK_SLICE(weft_bytes(packed, len), message));
        }
        arrives_in_pieces(layout, record, message, memset(fields, '#', made.struct_size));
        if (checks_failed) fprintf(stderr, "    spec %s\n", made.spec);
        weft_record_free(record);
        weft_layout_free(layout);
    }
    weft_values_free(values);
    return finish();
}
