// Seeded random specs, values and data in Tcl's dialect, against tclsh. Each case becomes a line of
// a script, and a line that the script should print.
// Needs: native

#include "check.h"

#include <math.h>
#include <unistd.h>

static const char prelude[] =
    "proc bytes {hex} {binary decode hex $hex}\n"
    "proc pack {args} {if {[catch {binary format {*}$args} out]} {puts error} else {puts [binary encode hex $out]}}\n"
    "proc unpack {data spec kinds} {\n"
    "  set count [binary scan $data $spec 0 1 2 3 4 5 6 7]\n"
    "  for {set i 0} {$i < $count} {incr i} {\n"
    "    switch [string index $kinds $i] {\n"
    "      i {foreach item [set $i] {puts -nonewline \"$item \"}}\n"
    // Kept from becoming text, which tclsh does not always read back as the same float.
    "      f {puts -nonewline \"[binary encode hex [binary format q [set $i]]] \"}\n"
    "      F {foreach item [set $i] {puts -nonewline \"[binary encode hex [binary format q $item]] \"}}\n"
    "      s {puts -nonewline [binary encode hex [set $i]]}\n"
    "    }\n"
    "    puts -nonewline |\n"
    "  }\n"
    "  puts {}\n"
    "}\n";

static FILE *script, *expected;

static void put_hex(FILE *out, weft_slice bytes) {
    for (size_t i = 0; i < bytes.len; i++) fprintf(out, "%02x", (unsigned char)bytes.ptr[i]);
}

static weft_layout *random_layout(void) {
    static const char letters[] = "aAbBhHcsStiInwWmfrRdqQxX@";
    char spec[100], *end = spec;
    for (size_t fields = 1 + random_below(6); fields > 0; fields--) {
        char letter = *end++ = letters[random_below(sizeof letters - 1)];
        if (random_below(4) == 0) *end++ = 'u';
        size_t count = random_below(8);
        if (count == 0) *end++ = '*';
        // tclsh mishandles X0.
        else if (count < 5 || letter == '@') end += sprintf(end, "%zu", random_below(count < 3 ? 4 : 18) + (letter == 'X'));
        if (random_below(4) == 0) *end++ = ' ';
    }
    weft_layout *layout;
    CHECK_OK(weft_layout_new(weft_bytes(spec, (size_t)(end - spec)), WEFT_DIALECT_TCL, &layout));
    fprintf(script, "{%.*s} ", (int)(end - spec), spec);
    return layout;
}

// Fills `storage`, and writes the same bytes into the script.
static weft_slice random_bytes(char *storage, size_t longest, const char *alphabet) {
    size_t len = random_below(longest);
    for (size_t i = 0; i < len; i++) {
        if (alphabet && random_below(100)) storage[i] = alphabet[random_below(strlen(alphabet))];
        else storage[i] = random_below(4) ? (char)random_bits() : " "[random_below(2)];
    }
    fprintf(script, "[bytes {");
    put_hex(script, weft_bytes(storage, len));
    fprintf(script, "}] ");
    return weft_bytes(storage, len);
}

static weft_value random_number(uint32_t kind) {
    int64_t integer = (int64_t)random_bits() >> random_below(64);
    if ((kind == WEFT_FLOAT) == (random_below(100) > 0)) {
        double number = random_below(20) ? ldexp((double)integer, (int)random_below(340) - 220) : copysign(INFINITY, (double)integer);
        fprintf(script, "%.17e ", number);
        return weft_value_float(number);
    }
    fprintf(script, "%" PRId64 " ", integer);
    return weft_value_int(integer);
}

static void pack_case(void) {
    static char texts[6][24];
    static weft_value args[6], items[6][20];
    size_t count = 0;
    fprintf(script, "pack ");
    weft_layout *layout = random_layout();
    weft_field field;
    for (size_t i = 0; weft_layout_field(layout, i, &field) == WEFT_OK; i++) {
        if (field.kind == WEFT_TEXT || field.kind == WEFT_BYTES) {
            const char *digits = strchr("bB", field.letter) ? "01" : "0123456789abcdefABCDEF";
            args[count++] = weft_value_bytes(random_bytes(texts[i], 24, field.kind == WEFT_TEXT ? digits : NULL));
        } else if (field.is_list) {
            size_t len = field.count == WEFT_ALL || random_below(30) == 0 ? random_below(5) : field.count + random_below(3);
            fprintf(script, "{");
            for (size_t j = 0; j < len; j++) items[i][j] = random_number(field.kind);
            fprintf(script, "} ");
            args[count++] = weft_value_list(items[i], len);
        } else if (field.value_count) {
            args[count++] = random_number(field.kind);
        }
    }
    weft_binary *packed;
    if (weft_layout_pack(layout, args, count, &packed) == WEFT_OK) put_hex(expected, weft_binary_view(packed));
    else fprintf(expected, "error");
    weft_binary_free(packed);
    weft_layout_free(layout);
}

static void put_value(const weft_value *value) {
    switch (value->kind) {
    case WEFT_INT: fprintf(expected, "%" PRId64 " ", value->data.i); break;
    case WEFT_UINT: fprintf(expected, "%" PRIu64 " ", value->data.u); break;
    case WEFT_FLOAT:
        put_hex(expected, weft_bytes(&value->data.f, 8));
        fprintf(expected, " ");
        break;
    case WEFT_LIST:
        for (size_t i = 0; i < value->data.list.len; i++) put_value(&value->data.list.items[i]);
        break;
    default: put_hex(expected, value->data.s);
    }
}

static void unpack_case(weft_values *values) {
    char storage[90];
    fprintf(script, "unpack ");
    weft_slice data = random_bytes(storage, sizeof storage, NULL);
    weft_layout *layout = random_layout();
    weft_field field;
    fprintf(script, "{");
    for (size_t i = 0; weft_layout_field(layout, i, &field) == WEFT_OK; i++) {
        if (field.value_count) fputc((field.is_list ? "-iiF" : "-iifss")[field.kind], script);
    }
    fprintf(script, "}");
    CHECK_OK(weft_layout_unpack(layout, data, values, NULL));
    for (size_t i = 0; i < weft_values_len(values); i++) {
        put_value(&weft_values_data(values)[i]);
        fprintf(expected, "|");
    }
    weft_layout_free(layout);
}

int main(void) {
    if (system("command -v tclsh >/dev/null") != 0) skip("tclsh is not installed");
    char command[] = "tclsh cases-XXXXXX", *path = command + strlen("tclsh ");
    weft_values *values;
    script = fdopen(mkstemp(path), "w+");
    expected = tmpfile();
    if (!CHECK(script && expected) || !CHECK_OK(weft_values_new(&values))) return finish();
    fputs(prelude, script);
    size_t cases = rounds(30000);
    for (size_t i = 0; i < cases; i++) {
        if (i % 2) pack_case();
        else unpack_case(values);
        fputc('\n', script);
        fputc('\n', expected);
    }
    rewind(expected);
    CHECK(fseek(script, (long)strlen(prelude), SEEK_SET) == 0);
    FILE *tclsh = popen(command, "r");
    static char source[8000], ours[8000], theirs[8000];
    while (cases-- > 0 && CHECK(fgets(source, 8000, script) && fgets(ours, 8000, expected) && fgets(theirs, 8000, tclsh))) {
        if (!CHECK_SLICE(weft_text(ours), weft_text(theirs))) fprintf(stderr, "    %s", source);
    }
    CHECK(pclose(tclsh) == 0 && unlink(path) == 0);
    fclose(script);
    fclose(expected);
    weft_values_free(values);
    return finish();
}
