// Random calls on a binary, its pointers and its streams, against a naive model that forgets
// nothing: one array of bytes and objects, in which a place is the number of cells before it.

#include "binaries.h"

enum { STEPS = 300, CELLS = STEPS * 16, POINTERS = 3, OBJECT = -1 };

// A pointer is kept as a byte index and the objects passed there, as it may lie past the cells.
typedef struct { int index, passed; } place;

static struct {
    int cells[CELLS], len, trimmed;
    bool marked[CELLS + 1], frozen;
    int destructions[CELLS];
    place pointers[POINTERS];
    int reader;
} model;

static weft_binary *binary;
static weft_pointer *pointers[POINTERS];
static weft_stream *reader, *writer;
static weft_layout *three_bytes;
static weft_values *values;

static void destroy(void *destructions) { ++*(int *)destructions; }

static place place_of(int cell) {
    place at = {0, 0};
    for (int i = 0; i < cell; i++) at = model.cells[i] == OBJECT ? (place){at.index, at.passed + 1} : (place){at.index + 1, 0};
    return at;
}

// More than `model.len` for a place past the end.
static int cell_of(place at) {
    int cell = 0;
    for (int bytes = 0; bytes < at.index; cell++) bytes += cell >= model.len || model.cells[cell] != OBJECT;
    return cell + at.passed;
}

static bool is_object(int cell) { return cell < model.len && model.cells[cell] == OBJECT; }

static int readable(int cell) {
    int count = 0;
    while (cell + count < model.len && !is_object(cell + count)) count++;
    return count;
}

static void check_bytes(weft_slice bytes, int cell, int count) {
    char expected[CELLS];
    for (int i = 0; i < count; i++) expected[i] = (char)model.cells[cell + i];
    CHECK_SLICE(bytes, weft_bytes(expected, (size_t)count));
}

// The status of wanting `count` bytes at `cell`.
static weft_status wanting(int cell, int count) {
    if (cell <= model.len && count <= readable(cell)) return WEFT_OK;
    return model.frozen || is_object(cell + readable(cell)) ? WEFT_ERR_TRUNCATED : WEFT_NEED_MORE;
}

static weft_slice random_text(size_t longest) {
    static char text[8];
    size_t len = random_below(longest + 1);
    for (size_t i = 0; i < len; i++) text[i] = "aab"[random_below(3)];
    return weft_bytes(text, len);
}

static void append_something(void) {
    weft_status status = model.frozen ? WEFT_ERR_FROZEN : WEFT_OK;
    weft_slice text = random_text(8);
    switch (random_below(4)) {
    case 0:
        CHECK_STATUS(weft_binary_append_mark(binary), status);
        model.marked[model.len] |= !model.frozen;
        break;
    case 1:
        CHECK_STATUS(weft_binary_append_object(binary, &model.destructions[model.len], 1, destroy), status);
        if (!model.frozen) model.cells[model.len++] = OBJECT;
        break;
    default:
        CHECK_STATUS(text.len % 2 ? weft_stream_write(writer, text) : weft_binary_append(binary, text), status);
        for (size_t i = 0; i < text.len && !model.frozen; i++) model.cells[model.len++] = text.ptr[i];
    }
}

// Each action is given a pointer, its place in the model, which it updates, and that place's cell.
#define ACTION(name) static void name(weft_pointer *pointer, place *at, int cell)

// Checks a call that must give `expected`, or WEFT_ERR_RANGE if the pointer is stale. True if it is not.
#define CHECK_UNLESS_STALE(call, expected) \
    (CHECK_STATUS(call, cell < model.trimmed ? WEFT_ERR_RANGE : (expected)), cell >= model.trimmed)

static void move(place *at, int bytes) {
    if (bytes) *at = (place){at->index + bytes, 0};
}

ACTION(advance) {
    int count = (int)random_below(6), step = count < readable(cell) ? count : readable(cell);
    if (CHECK_UNLESS_STALE(weft_pointer_advance(pointer, (uint64_t)count), step == count ? WEFT_OK : WEFT_NONE)) move(at, step);
}

static place first_held_at(int index) {
    place start = place_of(model.trimmed);
    return index == start.index ? start : (place){index, 0};
}

ACTION(skip_bytes) {
    int count = (int)random_below(9) - 4;
    bool held = at->index + count >= place_of(model.trimmed).index;
    if (CHECK_UNLESS_STALE(weft_pointer_skip(pointer, count), held ? WEFT_OK : WEFT_ERR_RANGE) && held && count) {
        *at = first_held_at(at->index + count);
    }
}

ACTION(seek) {
    int start = place_of(model.trimmed).index, index = abs(start + (int)random_below(6) - 1);
    (void)cell;
    CHECK_STATUS(weft_pointer_seek(pointer, (uint64_t)index), index >= start ? WEFT_OK : WEFT_ERR_RANGE);
    if (index >= start) *at = first_held_at(index);
}

ACTION(find) {
    weft_slice needle = random_text(4);
    int len = readable(cell), offset = 0, matched;
    for (;; offset++) {
        for (matched = 0; matched < (int)needle.len && offset + matched < len && model.cells[cell + offset + matched] == needle.ptr[matched];) matched++;
        if (matched == (int)needle.len || offset + matched == len) break;
    }
    bool found = matched == (int)needle.len;
    if (CHECK_UNLESS_STALE(weft_pointer_find(pointer, needle), found ? WEFT_OK : WEFT_NONE)) {
        move(at, !found && is_object(cell + len) ? len : offset);
    }
}

ACTION(read_bytes) {
    int count = (int)random_below(5);
    weft_slice bytes;
    if (CHECK_UNLESS_STALE(weft_pointer_read(pointer, (size_t)count, &bytes), wanting(cell, count)) && wanting(cell, count) == WEFT_OK) {
        check_bytes(bytes, cell, count);
        move(at, count);
    }
}

ACTION(unpack) {
    if (CHECK_UNLESS_STALE(weft_pointer_unpack(pointer, three_bytes, values), wanting(cell, 3)) && wanting(cell, 3) == WEFT_OK) {
        check_bytes(weft_values_data(values)[0].data.s, cell, 3);
        move(at, 3);
    }
}

ACTION(pack) {
    weft_status status = weft_pointer_pack(pointer, three_bytes, WEFT_ARGS("bca"), 0);
    bool blocked = cell < model.trimmed || (readable(cell) < 3 && is_object(cell + readable(cell)));
    CHECK_STATUS(status, model.frozen ? WEFT_ERR_FROZEN : blocked ? WEFT_ERR_RANGE : WEFT_OK);
    if (status != WEFT_OK) return;
    for (int i = 0; i < 3; i++) model.cells[cell + i] = "bca"[i];
    if (model.len < cell + 3) model.len = cell + 3;
    move(at, 3);
}

ACTION(next_mark) {
    int step = 0;
    while (step < readable(cell) && !model.marked[cell + step]) step++;
    if (CHECK_UNLESS_STALE(weft_pointer_next_mark(pointer), model.marked[cell + step] ? WEFT_OK : WEFT_NONE)) move(at, step);
}

ACTION(next_object) {
    int step = readable(cell);
    if (CHECK_UNLESS_STALE(weft_pointer_next_object(pointer), is_object(cell + step) ? WEFT_OK : WEFT_NONE)) move(at, step);
}

ACTION(take_object) {
    weft_status status = is_object(cell) ? WEFT_OK : WEFT_ERR_VALUE;
    void *object;
    (void)CHECK_UNLESS_STALE(weft_pointer_retrieve_object(pointer, 1, &object), status);
    if (CHECK_UNLESS_STALE(weft_pointer_skip_object(pointer), status) && is_object(cell)) {
        CHECK(object == &model.destructions[cell]);
        at->passed++;
    }
}

ACTION(trim) {
    (void)at;
    CHECK_OK(weft_binary_trim(binary, pointer));
    if (cell > model.trimmed) model.trimmed = cell < model.len ? cell : model.len;
}

ACTION(relate) {
    size_t other = random_below(POINTERS);
    int end = cell_of(model.pointers[other]), distance = model.pointers[other].index - at->index, order;
    bool usable = end >= model.trimmed;
    int64_t bytes;
    if (!CHECK_UNLESS_STALE(weft_pointer_compare(pointer, pointers[other], &order), usable ? WEFT_OK : WEFT_ERR_RANGE) || !usable) return;
    CHECK_INT(order, (cell > end) - (cell < end));
    CHECK(weft_pointer_distance(pointer, pointers[other], &bytes) == WEFT_OK && bytes == distance);

    int len = readable(cell), count = is_object(cell + len) && distance > len ? len : distance;
    weft_binary *part;
    CHECK_STATUS(weft_pointer_sub(pointer, pointers[other], &part), end < cell ? WEFT_ERR_RANGE : wanting(cell, count));
    if (!part) return;
    char expected[2 * CELLS], *next = expected;
    for (int i = 0; i <= count; i++) {
        if (model.marked[cell + i] && (i < count || count == len)) *next++ = '^';
        if (i < count) *next++ = (char)model.cells[cell + i];
    }
    CHECK_SLICE(draw(part), weft_bytes(expected, (size_t)(next - expected)));
    weft_binary_free(part);
}

static void open_reader(void) {
    CHECK_OK(weft_binary_reader(binary, NULL, WEFT_STREAM_FOLLOW, &reader));
    model.reader = model.trimmed;
}

// A reader that was left behind, or has met an object, gives way to a new one.
static void use_reader(void) {
    int cell = model.reader, wanted = 1 + (int)random_below(6), count = wanted < readable(cell) ? wanted : readable(cell);
    weft_status status = count ? WEFT_OK : wanting(cell, 1) == WEFT_NEED_MORE ? WEFT_NEED_MORE : WEFT_NONE;
    weft_slice bytes;
    if (CHECK_UNLESS_STALE(weft_stream_read(reader, (size_t)wanted, WEFT_STREAM_PARTIAL, &bytes), status) && !is_object(cell)) {
        check_bytes(bytes, cell, count);
        model.reader += count;
        CHECK_INT(weft_stream_offset(reader), place_of(model.reader).index);
    } else {
        weft_stream_free(reader);
        open_reader();
    }
}

static void check_state(void) {
    check_bytes(weft_binary_view(binary), model.trimmed, readable(model.trimmed));
    int wrong = 0;
    for (int i = 0; i <= model.len; i++) wrong += model.destructions[i] != (i < model.trimmed && is_object(i));
    CHECK_INT(wrong, 0);
    for (size_t i = 0; i < POINTERS; i++) {
        int cell = cell_of(model.pointers[i]);
        size_t remaining;
        CHECK_INT(weft_pointer_index(pointers[i]), model.pointers[i].index);
        (void)CHECK_UNLESS_STALE(weft_pointer_at_mark(pointers[i]), model.marked[cell] ? WEFT_OK : WEFT_NONE);
        (void)CHECK_UNLESS_STALE(weft_pointer_at_object(pointers[i], 1, NULL), is_object(cell) ? WEFT_OK : WEFT_NONE);
        if (CHECK_UNLESS_STALE(weft_pointer_remaining(pointers[i], &remaining), WEFT_OK)) CHECK_INT(remaining, readable(cell));
    }
}

// The objects that are left go with the last handle, and no sooner.
static void free_in_random_order(void) {
    enum { HANDLES = POINTERS + 3 };
    bool freed[HANDLES] = {false};
    for (int left = HANDLES; left > 0;) {
        size_t which = random_below(HANDLES);
        if (freed[which]) continue;
        freed[which] = true;
        left--;
        if (which < POINTERS) weft_pointer_free(pointers[which]);
        if (which == POINTERS) weft_binary_free(binary);
        if (which > POINTERS) weft_stream_free(which == POINTERS + 1 ? reader : writer);
        for (int i = 0; i < model.len; i++) CHECK_INT(model.destructions[i], is_object(i) && (i < model.trimmed || left == 0));
    }
}

static void run_one_sequence(void) {
    static void (*const actions[])(weft_pointer *, place *, int) = {
        advance, skip_bytes, seek, seek, find, read_bytes, unpack, pack,
        next_mark, next_object, take_object, take_object, trim, relate,
    };
    memset(&model, 0, sizeof model);
    binary = sketch("");
    for (size_t i = 0; i < POINTERS; i++) pointers[i] = pointer_at(binary, 0);
    open_reader();
    CHECK_OK(weft_binary_writer(binary, NULL, 0, &writer));
    for (size_t step = 0, appends = 10 + random_below(30); step < STEPS; step++) {
        size_t choice = random_below(100), which = random_below(POINTERS);
        if (choice < appends) {
            append_something();
        } else if (choice >= 96) {
            model.frozen = choice == 99;
            CHECK_OK(model.frozen ? weft_binary_freeze(binary) : weft_binary_unfreeze(binary));
        } else if (choice >= 88) {
            use_reader();
        } else {
            actions[random_below(COUNT(actions))](pointers[which], &model.pointers[which], cell_of(model.pointers[which]));
        }
        check_state();
    }
    free_in_random_order();
}

int main(void) {
    CHECK_OK(weft_layout_new(LITERAL("{binary}3s"), WEFT_DIALECT_GURA, &three_bytes));
    CHECK_OK(weft_values_new(&values));
    for (size_t round = 0; round < rounds(600); round++) run_one_sequence();
    weft_values_free(values);
    weft_layout_free(three_bytes);
    return finish();
}
