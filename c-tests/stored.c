// Stored data stays readable: the bytes in fixtures/ still mean what they did.

// Without this, readdir fails on 32 bits where a file system's offsets are larger.
#define _FILE_OFFSET_BITS 64

#include "check.h"

#include <dirent.h>

// In the order of their constants.
static const char *const dialects[] = {"gura", "tcl", "lua", "python", "wire"};
static bool letters_seen[COUNT(dialects)][256];

static void show(weft_binary *out, const weft_value *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        weft_value value = values[i];
        if (i > 0) CHECK_OK(weft_binary_append(out, LITERAL(" ")));
        if (value.kind == WEFT_LIST) {
            CHECK_OK(weft_binary_append(out, LITERAL("{")));
            show(out, value.data.list.items, value.data.list.len);
            CHECK_OK(weft_binary_append(out, LITERAL("}")));
        } else if (value.kind == WEFT_BYTES) {
            weft_string *hex;
            CHECK_OK(weft_hex_encode(value.data.s, 0, &hex));
            CHECK_OK(weft_binary_format(out, LITERAL("#%s"), WEFT_ARGS(hex)));
            weft_string_free(hex);
        } else {
            CHECK_OK(weft_binary_format(out, LITERAL("%s"), &value, 1));
        }
    }
}

static void note_letters(uint32_t dialect, const char *spec) {
    weft_layout *layout;
    weft_field field;
    CHECK_OK(weft_layout_new(weft_text(spec), dialect, &layout));
    for (size_t i = 0; weft_layout_field(layout, i, &field) == WEFT_OK; i++) letters_seen[dialect][(uint8_t)field.letter] = true;
    weft_layout_free(layout);
}

// The fixtures' native order is little-endian, which another machine has to name.
static void name_the_native_order(uint32_t dialect, char *spec) {
    if (dialect > WEFT_DIALECT_TCL) return;
    const char *native = dialect == WEFT_DIALECT_TCL ? "tnmfd" : "=@", *little = dialect == WEFT_DIALECT_TCL ? "siwrq" : "<<";
    for (char *at = spec; (at = strpbrk(at, native)); at++) *at = little[strchr(native, *at) - native];
}

static void unpacks_and_packs_again(uint32_t dialect, const char *spec, weft_slice bytes, weft_slice meaning) {
    weft_layout *layout;
    weft_values *values;
    weft_binary *binary;
    CHECK_OK(weft_layout_new(weft_text(spec), dialect, &layout));
    CHECK_OK(weft_values_new(&values));
    CHECK_OK(weft_layout_unpack(layout, bytes, values, NULL));
    CHECK_OK(weft_binary_new(LITERAL(""), &binary));
    show(binary, weft_values_data(values), weft_values_len(values));
    TAKE_BINARY(binary, meaning);
    CHECK_OK(weft_layout_pack(layout, weft_values_data(values), weft_values_len(values), &binary));
    TAKE_BINARY(binary, bytes);
    weft_values_free(values);
    weft_layout_free(layout);
}

static void check_line(char *line) {
    char *kind = strtok(line, "\t"), *name = strtok(NULL, "\t"), *hex = strtok(NULL, "\t");
    weft_slice meaning = weft_text(strtok(NULL, "\n"));
    weft_binary *stored, *decoded;
    weft_string *text;
    CHECK_OK(weft_hex_decode(weft_text(hex), 0, &stored));
    weft_slice bytes = weft_binary_view(stored);
    if (strcmp(kind, "codec") == 0) {
        CHECK_OK(weft_string_decode(bytes, name, 0, &text));
        TAKE_STRING(text, meaning);
    } else if (strcmp(kind, "armor") == 0) {
        CHECK_OK((*name == 'h' ? weft_hex_decode : *name == 'b' ? weft_base64_decode : weft_uudecode)(meaning, 0, &decoded));
        TAKE_BINARY(decoded, bytes);
    } else {
        uint32_t dialect = 0;
        while (dialect < WEFT_DIALECT_WIRE && strncmp(kind, dialects[dialect], strlen(dialects[dialect])) != 0) dialect++;
        note_letters(dialect, name);
        if (!IS_LITTLE_ENDIAN) name_the_native_order(dialect, name);
        bool is_lp64 = sizeof(long) == 8 && IS_LITTLE_ENDIAN;
        if (is_lp64 || !strstr(kind, "-lp64")) unpacks_and_packs_again(dialect, name, bytes, meaning);
    }
    weft_binary_free(stored);
}

// So a new letter cannot arrive without its fixture.
static void every_letter_has_a_fixture(void) {
    for (int byte = 0; byte < WEFT_DIALECT_WIRE * 256; byte++) {
        uint32_t dialect = (uint32_t)byte / 256;
        const char specs[][2] = {{'1', (char)byte}, {(char)byte, '1'}, {(char)byte, 'b'}, {'1', (char)byte}};
        weft_layout *layout;
        weft_field first;
        // Lua's `c` needs a size.
        bool is_letter = (weft_layout_new(weft_bytes(specs[dialect], 2), dialect, &layout) == WEFT_OK &&
                          weft_layout_field(layout, 0, &first) == WEFT_OK && first.letter == (char)byte) ||
                         byte == WEFT_DIALECT_LUA * 256 + 'c';
        if (!CHECK(is_letter == letters_seen[dialect][byte % 256])) fprintf(stderr, "    '%c' of dialect %u\n", byte, dialect);
        weft_layout_free(layout);
    }
}

int main(void) {
    DIR *folder = opendir(SOURCE_DIR "/fixtures");
    if (!CHECK(folder)) return finish();
    for (struct dirent *entry; (entry = readdir(folder));) {
        if (strncmp(entry->d_name, "stored-", 7) != 0) continue;
        char path[sizeof SOURCE_DIR + sizeof entry->d_name + 16];
        snprintf(path, sizeof path, "%s/fixtures/%s", SOURCE_DIR, entry->d_name);
        FILE *file = fopen(path, "r");
        for (char line[1000]; fgets(line, sizeof line, file);) {
            if (line[0] != '#') check_line(line);
        }
        fclose(file);
    }
    closedir(folder);
    every_letter_has_a_fixture();
    return finish();
}
