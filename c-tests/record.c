// Records: arrays of structs, to and from packed bytes.

#include "guard_pages.h"
#include "layouts.h"

#include <pthread.h>

struct sample {
    uint16_t id;
    char untouched;
    double value;
    char tag[3];
    int32_t delta;
};

static const weft_member sample_members[] = {
    WEFT_MEMBER(struct sample, delta), WEFT_MEMBER(struct sample, id),
    WEFT_MEMBER(struct sample, tag),   WEFT_MEMBER(struct sample, value),
};
static const char sample_spec[] = ">i <H 2x {binary}3s >d";
static const weft_slice sample_bytes = LITERAL_INIT("\xff\xff\xff\xfe\1\2\0\0abc\x3f\xf8\0\0\0\0\0\0");

static void *known_bytes_both_ways(void *record) {
    struct sample sample = {.untouched = '#'};
    char packed[19];
    size_t len;
    bool right = weft_record_unpack(record, sample_bytes, &sample, 1) == WEFT_OK && sample.delta == -2 && sample.id == 0x201 &&
                 memcmp(sample.tag, "abc", 3) == 0 && sample.value == 1.5 && sample.untouched == '#' &&
                 weft_record_pack(record, &sample, 1, packed, sizeof packed, &len) == WEFT_OK &&
                 same_slice(weft_bytes(packed, len), sample_bytes);
    return right ? record : NULL;
}

static void one_record(void) {
    weft_record *record;
    CHECK_OK(bind_record(sample_spec, sample_members, 4, sizeof(struct sample), &record));
    pthread_t thread;
    void *theirs = NULL;
    CHECK(pthread_create(&thread, NULL, known_bytes_both_ways, record) == 0);
    CHECK(known_bytes_both_ways(record));
    CHECK(pthread_join(thread, &theirs) == 0 && theirs);

    struct sample samples[2] = {{.id = 7}};
    char packed[20] = "#";
    size_t len;
    CHECK_FAILS(weft_record_unpack(record, sample_bytes, samples, 2), WEFT_ERR_TRUNCATED, "need 38 bytes but the data has 19");
    CHECK_INT(samples[0].id, 7);
    CHECK_FAILS(weft_record_pack(record, samples, 2, packed, sizeof packed, &len), WEFT_ERR_BUFFER, "needs 38");
    CHECK(len == 38 && packed[0] == '#');
    CHECK_STATUS(weft_record_pack(record, samples, 2, NULL, 0, &len), WEFT_ERR_BUFFER);
    CHECK_OK(weft_record_unpack(record, weft_bytes(NULL, 0), NULL, 0));
    CHECK_OK(weft_record_pack(record, NULL, 0, NULL, 0, NULL));
    CHECK_FAILS(weft_record_unpack(record, sample_bytes, samples, SIZE_MAX / 2), WEFT_ERR_LIMIT, "WEFT_LIMIT_RESULT_SIZE");
    CHECK_STATUS(weft_record_pack(record, samples, SIZE_MAX / 2, packed, sizeof packed, &len), WEFT_ERR_LIMIT);
    CHECK_FAILS(weft_record_unpack(record, weft_bytes(samples, 19), samples, 1), WEFT_ERR_ARGUMENT, "overlap");
    CHECK_FAILS(weft_record_unpack(record, sample_bytes, NULL, 1), WEFT_ERR_ARGUMENT, "structs is NULL");
    CHECK_FAILS(weft_record_pack(NULL, samples, 1, packed, sizeof packed, &len), WEFT_ERR_ARGUMENT, "record is NULL");
    weft_record_free(record);
}

static void a_tcl_list_is_an_array(void) {
    struct pair {
        int16_t numbers[2];
        char tag[2];
    } pair;
    const weft_member members[] = {WEFT_MEMBER(struct pair, tag), WEFT_MEMBER(struct pair, numbers)};
    weft_record *record;
    dialect = WEFT_DIALECT_TCL;
    CHECK_OK(bind_record("a2 x S2", members, 2, sizeof pair, &record));
    CHECK_OK(weft_record_unpack(record, LITERAL("ab-\1\2\xff\xfe"), &pair, 1));
    CHECK(pair.numbers[0] == 0x102 && pair.numbers[1] == -2 && pair.tag[1] == 'b');
    weft_record_free(record);
    CHECK_OK(bind_record("a2 X S2", members, 2, sizeof pair, &record));
    CHECK_OK(weft_record_unpack(record, LITERAL("a\1\3\0\4"), &pair, 1));
    CHECK(pair.numbers[0] == 0x103 && pair.numbers[1] == 4 && pair.tag[1] == 1);
    weft_record_free(record);
    dialect = WEFT_DIALECT_GURA;
}

static void bad_bindings(void) {
    static const struct {
        const char *spec;
        weft_member members[2];
        const char *words;
    } cases[] = {
        {"HI", {{0, 2}, {4, 2}}, "member 2 has 2 bytes and its value has 4"},
        {"HI", {{3, 2}, {4, 4}}, "overlap at offset 4"},
        {"HH", {{2, 2}, {2, 2}}, "overlap"},
        {"HI", {{0, 2}, {5, 4}}, "member 2, at offset 5, lies outside"},
        {"HI", {{SIZE_MAX, 2}, {4, 4}}, "outside"},
        {"H*I", {{0, 2}, {4, 4}}, "no fixed size needs a weft_slice"},
        {"H4s", {{0, 2}, {4, 3}}, "member 2 has 3 bytes and its value has 4, for 's' at offset 1"},
        {"Hc", {{0, 2}, {4, 2}}, "member 2 has 2 bytes"},
        {"Hf", {{0, 2}, {2, 6}}, "member 2 has 6 bytes"},
        {"3H", {{0, 2}, {4, 2}}, "3 values but 2 members"},
        {"", {{0, 0}, {0, 0}}, "empty"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        weft_record *record;
        CHECK_FAILS(bind_record(cases[i].spec, cases[i].members, 2, 8, &record), WEFT_ERR_ARGUMENT, cases[i].words);
        CHECK(record == NULL);
    }
}

// Arrays of every length, hard against a guard page at one end and then the other. The expected
// bytes come from a map of where each packed byte belongs in the struct.
static void random_records_between_guard_pages(void) {
    enum { MOST = 150, LARGEST = 200 };
    guarded packed_memory = map_guarded(MOST * LARGEST), struct_memory = map_guarded(MOST * LARGEST);
    static char noise[MOST * LARGEST], expected[MOST * LARGEST];
    for (size_t i = 0; i < sizeof noise; i++) noise[i] = (char)random_bits();
    for (size_t round = rounds(150); round > 0; round--) {
        char spec[200], *end = spec;
        weft_member members[10];
        size_t count = 1 + random_below(10), packed_size = 0, struct_size = 0, place[LARGEST];
        bool reversed = random_below(4) == 0;
        for (size_t i = 0; i < count; i++) members[i].size = random_below(6) ? 1u << random_below(4) : 1 + random_below(12);
        for (size_t i = 0; i < count; i++) {
            weft_member *member = &members[reversed ? count - 1 - i : i];
            member->offset = struct_size;
            struct_size += member->size + (random_below(4) ? 0 : random_below(6));
        }
        for (size_t i = 0; i < count; i++) {
            size_t size = members[i].size, gap = random_below(6) ? 0 : random_below(5);
            bool is_number = size <= 8 && !(size & (size - 1)), big = is_number && random_below(2);
            end += sprintf(end, "%zux%c", gap, big ? '>' : '<');
            end += is_number ? sprintf(end, "%c", "-bH-f---Q"[size]) : sprintf(end, "{binary}%zus", size);
            while (gap-- > 0) place[packed_size++] = SIZE_MAX;
            for (size_t j = 0; j < size; j++) place[packed_size++] = members[i].offset + (is_number && big == IS_LITTLE_ENDIAN ? size - 1 - j : j);
        }
        weft_record *record;
        CHECK_OK(bind_record(spec, members, count, struct_size, &record));
        for (size_t items = 0; items < MOST; items++) {
            size_t packed_len = items * packed_size, structs_len = items * struct_size, len;
            bool at_end = (items + round) % 2;
            char *packed = memcpy(at_end ? packed_memory.end - packed_len : packed_memory.start, noise, packed_len);
            char *structs = memset(at_end ? struct_memory.end - structs_len : struct_memory.start, '#', structs_len);
            memset(expected, '#', structs_len);
            for (size_t i = 0; i < packed_len; i++) {
                if (place[i % packed_size] != SIZE_MAX) expected[i / packed_size * struct_size + place[i % packed_size]] = noise[i];
            }
            CHECK_OK(weft_record_unpack(record, weft_bytes(packed, packed_len), structs, items));
            CHECK_SLICE(weft_bytes(structs, structs_len), weft_bytes(expected, structs_len));

            for (size_t i = 0; i < packed_len; i++) expected[i] = place[i % packed_size] == SIZE_MAX ? 0 : noise[i];
            CHECK_OK(weft_record_pack(record, structs, items, memset(packed, '#', packed_len), packed_len, &len));
            CHECK_SLICE(weft_bytes(packed, len), weft_bytes(expected, packed_len));
        }
        weft_record_free(record);
    }
}

// Each number has a member that is as wide or wider. The expected members come from a byte-by-byte sum.
static void widened_members_between_guard_pages(void) {
    enum { MOST = 80, FIELDS = 5, LARGEST = FIELDS * 11 };
    guarded packed_memory = map_guarded(MOST * LARGEST), struct_memory = map_guarded(MOST * LARGEST);
    static uint8_t noise[MOST * LARGEST], expected[MOST * LARGEST];
    for (size_t i = 0; i < sizeof noise; i++) noise[i] = (uint8_t)random_bits();
    dialect = WEFT_DIALECT_WIRE;
    for (size_t round = rounds(200); round > 0; round--) {
        char spec[100], *end = spec;
        weft_member members[FIELDS];
        size_t count = 1 + random_below(FIELDS), packed_size = 0, struct_size = 0, sizes[FIELDS];
        bool is_big[FIELDS], is_signed[FIELDS];
        for (size_t i = 0; i < count; i++) {
            members[i] = (weft_member){struct_size, (size_t)1 << random_below(4)};
            sizes[i] = 1 + random_below(members[i].size), is_big[i] = random_below(2), is_signed[i] = random_below(2);
            end += sprintf(end, "%c %c%d ", is_big[i] ? '>' : '<', is_signed[i] ? 'i' : 'u', (int)sizes[i] * 8);
            packed_size += sizes[i], struct_size += members[i].size + (random_below(4) ? 0 : random_below(4));
        }
        memset(expected, '#', sizeof expected);
        const uint8_t *next = noise;
        for (size_t item = 0; item < MOST; item++) {
            for (size_t i = 0; i < count; next += sizes[i++]) {
                uint64_t number = is_signed[i] && next[is_big[i] ? 0 : sizes[i] - 1] >= 0x80 ? UINT64_MAX : 0;
                for (size_t j = 0; j < sizes[i]; j++) number = number << 8 | next[is_big[i] ? j : sizes[i] - 1 - j];
                set_member(expected + item * struct_size + members[i].offset, members[i].size, number);
            }
        }
        weft_record *record;
        CHECK_OK(bind_record(spec, members, count, struct_size, &record));
        for (size_t items = 1; items < MOST; items++) {
            size_t packed_len = items * packed_size, structs_len = items * struct_size, len;
            bool at_end = (items + round) % 2;
            char *packed = memcpy(at_end ? packed_memory.end - packed_len : packed_memory.start, noise, packed_len);
            char *structs = memset(at_end ? struct_memory.end - structs_len : struct_memory.start, '#', structs_len);
            CHECK_OK(weft_record_unpack(record, weft_bytes(packed, packed_len), structs, items));
            CHECK_SLICE(weft_bytes(structs, structs_len), weft_bytes(expected, structs_len));
            CHECK_OK(weft_record_pack(record, structs, items, memset(packed, '#', packed_len), packed_len, &len));
            CHECK_SLICE(weft_bytes(packed, len), weft_bytes(noise, packed_len));

            // One past either end of one field's range, in any one struct, packs nothing.
            size_t i = random_below(count), item = random_below(items);
            if (sizes[i] == members[i].size) continue;
            uint64_t above = (uint64_t)1 << (8 * sizes[i] - is_signed[i]), below = is_signed[i] ? ~above : UINT64_MAX;
            set_member(structs + item * struct_size + members[i].offset, members[i].size, random_below(2) ? above : below);
            sprintf(spec, "struct %d: member %d", (int)item + 1, (int)i + 1);
            CHECK_FAILS(weft_record_pack(record, structs, items, packed, packed_len, &len), WEFT_ERR_RANGE, spec);
            CHECK_SLICE(weft_bytes(packed, packed_len), weft_bytes(noise, packed_len));
        }
        weft_record_free(record);
    }
}

int main(void) {
    one_record();
    a_tcl_list_is_an_array();
    bad_bindings();
    random_records_between_guard_pages();
    widened_members_between_guard_pages();
    return finish();
}
