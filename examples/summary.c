// Sums the columns of a CSV file for each name in its first column, and prints an aligned table.
// The first row has the headings. Memory grows with the names and the longest row, not the lines.

#include <weft.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// The file, and its current row.
static const char *path = "standard input";
static weft_stream *in;
static size_t line_number;
static char separator, *text;
static struct field {
    size_t start, end, line_number;
} *fields;
static size_t field_count;

// The table. Row 0 has the totals, and `slots` finds the others by the hash of their names.
static struct column {
    weft_string *heading;
    int decimals;
    size_t width;
} *columns;
static weft_string **names;
static double *sums;
static size_t column_count, row_count, *slots, slot_count;
static uint64_t seed;

#define FAIL(line, ...) (fprintf(stderr, "summary: %s: line %zu: ", path, line), fprintf(stderr, __VA_ARGS__), exit(1))

static bool must(weft_status status) {
    if (status == WEFT_OK || status == WEFT_NONE) return status == WEFT_OK;
    fprintf(stderr, "summary: %s\n", status < 0 ? weft_last_error() : "reading would block");
    exit(1);
}

// `items`, with room for `count` of them. What is new is zero.
static void *reserve(void *items, size_t *capacity, size_t count, size_t size) {
    if (count <= *capacity) return items;
    char *grown = count < SIZE_MAX / 2 / size ? realloc(items, 2 * count * size) : NULL;
    if (!grown) FAIL(line_number, "out of memory\n");
    memset(grown + *capacity * size, 0, (2 * count - *capacity) * size);
    *capacity = 2 * count;
    return grown;
}

static weft_slice field(size_t number) {
    weft_slice stripped;
    must(weft_slice_strip(weft_bytes(text + fields[number].start, fields[number].end - fields[number].start), 0, &stripped));
    return stripped;
}

static void start_field(size_t start) {
    static size_t capacity;
    fields = reserve(fields, &capacity, field_count + 1, sizeof *fields);
    fields[field_count++] = (struct field){start, start, line_number};
}

// Reads a row, which goes on to the next line inside quotes. The first comma, semicolon or tab in
// the headings says which of them separates fields.
static bool read_row(void) {
    static size_t capacity;
    enum { PLAIN, QUOTED, CLOSED } state = PLAIN;
    size_t len = field_count = 0;
    do {
        weft_slice line;
        if (!must(weft_stream_read_line(in, WEFT_STREAM_CHOP | WEFT_STREAM_LONE_CR, &line))) {
            if (state == QUOTED) FAIL(fields[field_count - 1].line_number, "a quote is never closed\n");
            return false;
        }
        line_number++;
        text = reserve(text, &capacity, len + line.len + 1, 1);
        if (state == QUOTED) text[len++] = ' ';
        else start_field(0);
        for (size_t i = 0; i < line.len; i++) {
            char byte = line.ptr[i];
            if (!separator && state != QUOTED && memchr(",;\t", byte, 3)) separator = byte;
            if (byte == '"' && (state != PLAIN || field(field_count - 1).len == 0)) {
                if (state == CLOSED) text[len++] = byte;
                state = state == QUOTED ? CLOSED : QUOTED;
            } else if (byte == separator && state != QUOTED) {
                start_field(len);
                state = PLAIN;
            } else {
                // A control character would spoil the table.
                text[len++] = (unsigned char)byte < ' ' ? ' ' : byte;
                if (state == CLOSED) state = PLAIN;
            }
            fields[field_count - 1].end = len;
        }
    } while (state == QUOTED);
    return true;
}

// Reads a row that is not empty, and returns how many fields it has up to the last that is not.
static size_t read_filled_row(void) {
    while (read_row()) {
        for (size_t count = field_count; count > 0; count--)
            if (field(count - 1).len > 0) return count;
    }
    return 0;
}

// The slot that holds `name`'s row, or the free one where it belongs.
static size_t *slot_of(weft_slice name) {
    for (uint64_t hash = weft_slice_hash(name, seed);; hash++) {
        size_t *slot = &slots[hash % slot_count];
        int order = 0;
        if (*slot) must(weft_slice_compare(weft_string_view(names[*slot]), name, 0, &order));
        if (order == 0) return slot;
    }
}

static size_t add_row(weft_slice name) {
    static size_t name_capacity, sum_capacity;
    names = reserve(names, &name_capacity, row_count + 1, sizeof *names);
    sums = reserve(sums, &sum_capacity, row_count + 1, column_count * sizeof *sums);
    must(weft_string_new(name, &names[row_count++]));
    size_t first_unplaced = row_count > 1 ? row_count - 1 : 1;
    if (slot_count < 2 * row_count) {
        slots = reserve(slots, &slot_count, 2 * row_count, sizeof *slots);
        memset(slots, 0, slot_count * sizeof *slots);
        first_unplaced = 1;
    }
    for (size_t row = first_unplaced; row < row_count; row++) *slot_of(weft_string_view(names[row])) = row;
    return row_count - 1;
}

// One name is one row, whether its accents were typed apart or not.
static size_t row_of(weft_slice name) {
    static char *composed;
    static size_t capacity;
    size_t len;
    weft_status status;
    while ((status = weft_slice_normalize(name, WEFT_NFC, composed, capacity, &len)) == WEFT_ERR_BUFFER) {
        composed = reserve(composed, &capacity, len, 1);
    }
    must(status);
    size_t row = *slot_of(weft_bytes(composed, len));
    return row ? row : add_row(weft_bytes(composed, len));
}

// How many decimals show the number that `cell` spells.
static int decimals_of(weft_slice cell) {
    weft_slice whole, fraction, power;
    int64_t exponent = 0;
    if (must(weft_slice_split_once(cell, weft_text("e"), WEFT_STRING_ICASE, &cell, &power))) weft_parse_int(power, 10, 0, &exponent, NULL);
    must(weft_slice_split_once(cell, weft_text("."), 0, &whole, &fraction));
    uint64_t digits;
    if (weft_parse_uint(fraction, 10, 0, &digits, NULL) == WEFT_OK && digits == 0) fraction.len = 0;
    double decimals = (double)fraction.len - (double)exponent;
    return decimals < 0 ? 0 : decimals > 15 ? 15 : (int)decimals;
}

static void add_cell(size_t row, size_t number) {
    struct column *column = &columns[number];
    weft_slice cell = field(number);
    double value;
    if (cell.len == 0) return;
    if (weft_parse_float(cell, WEFT_PARSE_ALL, &value, NULL) != WEFT_OK || !isfinite(value)) {
        FAIL(fields[number].line_number, "'%.*s' under '%s' is not a number such as -1234.5\n", (int)cell.len, cell.ptr, weft_string_cstr(column->heading));
    }
    int decimals = decimals_of(cell);
    if (decimals > column->decimals) column->decimals = decimals;
    sums[number] += value;
    sums[row * column_count + number] += value;
}

static void read_table(void) {
    size_t capacity = 0;
    column_count = read_filled_row();
    if (column_count < 2) FAIL(line_number + !line_number, "the first row needs headings for the names and for a column of numbers\n");
    columns = reserve(NULL, &capacity, column_count, sizeof *columns);
    for (size_t i = 0; i < column_count; i++) must(weft_string_new(field(i), &columns[i].heading));
    add_row(weft_text("Total"));
    for (size_t filled; (filled = read_filled_row()) > 0;) {
        if (filled > column_count || field_count < column_count) {
            FAIL(fields[0].line_number, "the row has %zu fields, and there are %zu headings\n", field_count, column_count);
        }
        int order;
        must(weft_slice_compare(field(0), weft_string_view(names[0]), WEFT_STRING_ICASE, &order));
        if (order == 0) {
            fprintf(stderr, "summary: %s: line %zu: leaving out a total, which would count twice\n", path, line_number);
            continue;
        }
        size_t row = row_of(field(0));
        for (size_t i = 1; i < column_count; i++) add_cell(row, i);
    }
}

// What the table shows, with the headings in row SIZE_MAX. It lasts until the next call.
static weft_slice shown(size_t row, size_t number) {
    static char digits[500];
    size_t len;
    if (row == SIZE_MAX || number == 0) return weft_string_view(row == SIZE_MAX ? columns[number].heading : names[row]);
    must(weft_format_into(weft_text("%,.*f"), WEFT_ARGS(columns[number].decimals, sums[row * column_count + number]), digits, sizeof digits, &len));
    return weft_bytes(digits, len);
}

static void measure_row(size_t row) {
    for (size_t i = 0; i < column_count; i++) {
        size_t width = weft_slice_width(shown(row, i));
        if (width > columns[i].width) columns[i].width = width;
    }
}

static void print_row(size_t row) {
    // The flag = pads by a terminal's columns, of which a Chinese character takes two.
    for (size_t i = 0; i < column_count; i++) must(weft_printf(i == 0 ? "%-=*s" : "  %=*s", columns[i].width, shown(row, i)));
    must(weft_printf("\n"));
}

static void for_each_row(void (*visit)(size_t)) {
    visit(SIZE_MAX);
    for (size_t row = 1; row < row_count; row++) visit(row);
    visit(0);
}

int main(int argc, char **argv) {
    const char *codec = NULL;
    if (argc > 2 && strcmp(argv[1], "-c") == 0) codec = argv[2], argc -= 2, argv += 2;
    if (argc > 2 || (argc == 2 && argv[1][0] == '-')) return fputs("usage: summary [-c CODEC] [FILE]\n", stderr), 2;
    must(argc == 2 ? weft_stream_open(path = argv[1], "r", codec, 0, &in) : weft_stream_standard(WEFT_STREAM_STDIN, codec, 0, &in));
    seed = (uint64_t)time(NULL) ^ (uintptr_t)&codec;
    read_table();
    weft_stream_free(in);
    for_each_row(measure_row);
    for_each_row(print_row);
    if (fflush(stdout) != 0) return perror("summary"), 1;
    return 0;
}
