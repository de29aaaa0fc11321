// A binary's memory follows what it holds, not what has passed through it.

#include "binaries.h"
#include "heap.h"

enum { MEGABYTE = 1 << 20, PACKET = 60000, RECORD = 4099 };

static long objects_alive;

static void destroy(void *object) {
    (void)object;
    objects_alive--;
}

// Packets cut records and their ends anywhere. `landmarks` puts a mark and an object after each.
static void a_gigabyte_flows_through(bool landmarks) {
    static char records[PACKET + RECORD];
    for (size_t i = 0; i < sizeof records; i++) records[i] = i % RECORD == RECORD - 2 ? '\r' : i % RECORD == RECORD - 1 ? '\n' : 'x';
    heap_watch();
    weft_binary *binary = sketch("");
    weft_pointer *pointer = pointer_at(binary, 0);
    uint64_t sent = 0, found = 0, wrong = 0;
    while (sent < 1u << 30) {
        for (size_t left = PACKET; left > 0;) {
            size_t offset = sent % RECORD, len = landmarks && RECORD - offset < left ? RECORD - offset : left;
            wrong += weft_binary_append(binary, weft_bytes(records + offset, len)) != WEFT_OK;
            sent += len;
            left -= len;
            if (landmarks && sent % RECORD == 0) {
                wrong += weft_binary_append_mark(binary) != WEFT_OK;
                wrong += weft_binary_append_object(binary, NULL, 1, destroy) != WEFT_OK;
                objects_alive++;
            }
        }
        while (weft_pointer_find(pointer, LITERAL("\r\n")) == WEFT_OK) {
            wrong += weft_pointer_advance(pointer, 2) != WEFT_OK || weft_pointer_index(pointer) != ++found * RECORD;
            wrong += landmarks && (weft_pointer_at_mark(pointer) != WEFT_OK || weft_pointer_skip_object(pointer) != WEFT_OK);
            wrong += weft_binary_trim(binary, pointer) != WEFT_OK;
        }
    }
    CHECK_INT(wrong, 0);
    CHECK_INT(found, sent / RECORD);
    CHECK_INT(objects_alive, 0);
    CHECK(heap.peak_bytes < MEGABYTE);
    CHECK(heap.allocations < 30);
    weft_pointer_free(pointer);
    weft_binary_free(binary);
}

static void a_burst_gives_its_memory_back(void) {
    static const char bytes[100];
    heap_watch();
    weft_binary *binary = sketch("");
    for (int i = 0; i < 200000; i++) {
        CHECK_OK(weft_binary_append(binary, weft_bytes(bytes, sizeof bytes)));
        append_sketch(binary, "^*");
    }
    append_sketch(binary, "ta^i*l");
    CHECK(heap.bytes > 20 * MEGABYTE);
    trim_at(binary, 200000 * sizeof bytes + 1);
    CHECK(heap.bytes < MEGABYTE / 2);
    TAKE_SKETCH(binary, "a^i*l");
}

static void iterating_allocates_nothing(void) {
    weft_binary *binary = sketch("one two three");
    weft_iter *bytes, *words;
    weft_slice item;
    int items = 0;
    CHECK_OK(weft_binary_each(binary, &bytes));
    CHECK_OK(weft_binary_split(binary, LITERAL("e t"), &words));
    heap_watch();
    while (weft_iter_next(bytes, &item) == WEFT_OK || weft_iter_next(words, &item) == WEFT_OK) items++;
    CHECK_INT(heap.allocations, 0);
    CHECK_INT(items, 13 + 2);
    weft_iter_free(bytes);
    weft_iter_free(words);
    weft_binary_free(binary);
}

int main(void) {
    a_gigabyte_flows_through(false);
    a_gigabyte_flows_through(true);
    a_burst_gives_its_memory_back();
    iterating_allocates_nothing();
    return finish();
}
