// Layouts with floats, strings and lists, or over 128 bytes, against C that is written for each one.
// It takes and gives the same weft_values, and makes the same checks.

#include "bench.hpp"
#include "layout.hpp"

#include <cmath>
#include <limits>
#include <simdutf.h>

namespace {

// Where the hand-written side puts its results.
struct Store {
    weft_value *values, *items;
    char *bytes;
};

#define INLINE [[gnu::always_inline]] static inline

template <class Type> struct Number {
    using Bits = std::conditional_t<std::is_integral_v<Type>, Type, std::conditional_t<sizeof(Type) == 4, uint32_t, uint64_t>>;
    static constexpr size_t size = sizeof(Type), count = 1;

    static void make(char *out, std::mt19937_64 &random) {
        Type number = std::is_integral_v<Type> ? Type(random()) : Type(double(int32_t(random())) / 1000);
        store(out, cast<Bits>(number));
    }

    INLINE bool unpack(const char *in, weft_value *value, Store &) {
        Type number = cast<Type>(load<Bits>(in));
        if constexpr (!std::is_integral_v<Type>) value->kind = WEFT_FLOAT, value->data.f = number;
        else value->kind = std::is_signed_v<Type> ? WEFT_INT : WEFT_UINT, value->data.i = int64_t(number);
        return true;
    }

    INLINE bool pack(char *out, const weft_value *value) {
        Type number;
        if constexpr (std::is_integral_v<Type>) {
            number = Type(value->data.i);
            bool is_own_kind = value->kind == (std::is_signed_v<Type> ? WEFT_INT : WEFT_UINT);
            if (!is_own_kind && ((value->kind != WEFT_INT && value->kind != WEFT_UINT) || value->data.i < 0)) return false;
            if (int64_t(number) != value->data.i) return false;
        } else {
            if (value->kind != WEFT_FLOAT) return false;
            number = Type(value->data.f);
            if (std::isinf(number) && !std::isinf(value->data.f)) return false;
        }
        store(out, cast<Bits>(number));
        return true;
    }

    template <class To, class From> INLINE To cast(From from) {
        To to;
        memcpy(&to, &from, sizeof to);
        return to;
    }
};

inline bool is_utf8(const char *text, size_t len) {
    char all = 0;
    for (size_t i = 0; i < len; i++) all |= text[i];
    return !(all & 0x80) || simdutf::validate_utf8(text, len);
}

template <size_t Size, bool IsText> struct String {
    static constexpr size_t size = Size, count = 1;

    static void make(char *out, std::mt19937_64 &random) {
        size_t len = IsText ? 2 + random() % (Size - 1) : Size;
        for (size_t i = 0; i < len; i++) out[i] = char('a' + random() % 26);
        if (random() % 8 == 0) memcpy(out, "é", 2);
    }

    INLINE bool unpack(const char *in, weft_value *value, Store &store) {
        size_t len = IsText ? strnlen(in, Size) : Size;
        if (IsText && !is_utf8(in, len)) return false;
        memcpy(store.bytes, in, Size);
        store.bytes[len] = 0;
        value->kind = IsText ? WEFT_TEXT : WEFT_BYTES, value->data.s = weft_bytes(store.bytes, len);
        store.bytes += len + 1;
        return true;
    }

    INLINE bool pack(char *out, const weft_value *value) {
        weft_slice text = value->data.s;
        if ((value->kind != WEFT_TEXT && value->kind != WEFT_BYTES) || text.len > Size) return false;
        if (IsText && value->kind == WEFT_TEXT && !is_utf8(text.ptr, text.len)) return false;
        memcpy(memset(out, 0, Size), text.ptr, text.len);
        return true;
    }
};

// `Count` of a number, as a value each.
template <class Item, size_t Count> struct Many {
    static constexpr size_t size = Item::size * Count, count = Count;

    static void make(char *out, std::mt19937_64 &random) {
        for (size_t i = 0; i < Count; i++) Item::make(out + i * Item::size, random);
    }

    INLINE bool unpack(const char *in, weft_value *values, Store &store) {
        for (size_t i = 0; i < Count; i++) Item::unpack(in + i * Item::size, values + i, store);
        return true;
    }

    INLINE bool pack(char *out, const weft_value *values) {
        for (size_t i = 0; i < Count; i++) {
            if (!Item::pack(out + i * Item::size, values + i)) return false;
        }
        return true;
    }
};

template <class Item, size_t Count> struct List : Many<Item, Count> {
    static constexpr size_t count = 1;

    INLINE bool unpack(const char *in, weft_value *value, Store &store) {
        *value = weft_value_list(store.items, Count);
        store.items += Count;
        return Many<Item, Count>::unpack(in, store.items - Count, store);
    }

    INLINE bool pack(char *out, const weft_value *value) {
        return value->kind == WEFT_LIST && value->data.list.len == Count && Many<Item, Count>::pack(out, value->data.list.items);
    }
};

template <class... Field> struct ByHand {
    static constexpr size_t size = (Field::size + ...), count = (Field::count + ...);

    static void make(char *out, std::mt19937_64 &random) { ((Field::make(out, random), out += Field::size), ...); }

    [[gnu::noipa]] static bool unpack(const char *in, size_t len, Store store) {
        return len >= size && ((Field::unpack(in, store.values, store) && (in += Field::size, store.values += Field::count, true)) && ...);
    }

    [[gnu::noipa]] static bool pack(const weft_value *values, size_t given, char *out, size_t capacity) {
        return given == count && capacity >= size && ((Field::pack(out, values) && (out += Field::size, values += Field::count, true)) && ...);
    }
};

template <class Results> void record(Results &results, const weft_value *values, size_t count) {
    for (const weft_value *value = values; value < values + count; value++) {
        results.number(value->kind);
        if (value->kind == WEFT_LIST) record(results, value->data.list.items, value->data.list.len);
        else if (value->kind >= WEFT_TEXT) results.bytes(value->data.s);
        else results.number(value->data.u);
    }
}

struct Families {
    Family unpacking{"unpack values", "hand-written C", 0.6, 0.5}, packing{"pack values", "hand-written C", 0.6, 0.5};

    template <class... Field> void add(const std::string &name, const char *spec, uint32_t dialect) {
        using Hand = ByHand<Field...>;
        // As many as stay in the cache.
        constexpr size_t size = Hand::size, count = Hand::count, messages = 1 + 8000 / size, passes = 1 + 200000 / (messages * size);
        weft_layout *layout = compile(spec, dialect);
        std::string data(messages * size, 0), packed(size, 0), bytes(data.size() * 2, 0);
        std::vector<weft_value> values(messages * count), items(data.size());
        std::mt19937_64 random(1);
        for (size_t i = 0; i < messages; i++) Hand::make(&data[i * size], random);
        auto each = [&](auto work) {
            return [&, work](auto &results) {
                for (size_t pass = checking<decltype(results)> ? 1 : passes; pass > 0; pass--) {
                    for (size_t i = 0; i < messages; i++) work(i, results);
                }
            };
        };

        weft_values *own;
        ok(weft_values_new(&own));
        unpacking.add(name, messages * passes, each([&](size_t i, auto &results) {
            ok(weft_layout_unpack(layout, weft_bytes(&data[i * size], size), own, nullptr));
            if (checking<decltype(results)>) record(results, weft_values_data(own), weft_values_len(own));
        }), each([&](size_t i, auto &results) {
            if (!Hand::unpack(&data[i * size], size, {values.data(), items.data(), bytes.data()})) fail("unpacking by hand");
            if (checking<decltype(results)>) record(results, values.data(), count);
        }));

        for (size_t i = 0; i < messages; i++) Hand::unpack(&data[i * size], size, {&values[i * count], &items[i * size], &bytes[2 * i * size]});
        packing.add(name, messages * passes, each([&](size_t i, auto &results) {
            ok(weft_layout_pack_into(layout, &values[i * count], count, packed.data(), size, nullptr));
            results.bytes(packed.data(), size);
        }), each([&](size_t i, auto &results) {
            if (!Hand::pack(&values[i * count], count, packed.data(), size)) fail("packing by hand");
            results.bytes(packed.data(), size);
        }));
        weft_values_free(own);
        weft_layout_free(layout);
    }
};

using B = Number<uint8_t>;
using H = Number<uint16_t>;
using h = Number<int16_t>;
using I = Number<uint32_t>;
using i = Number<int32_t>;
using Q = Number<uint64_t>;
using f = Number<float>;
using d = Number<double>;
template <size_t Size> using Text = String<Size, true>;
template <size_t Size> using Raw = String<Size, false>;

} // namespace

BENCH("values") {
    Families all;
    all.add<I, H, f, f, f, d>("a reading with floats", ">I H 3f d", WEFT_DIALECT_GURA);
    all.add<I, Text<16>, H, d>("a name and three numbers", ">I 16s H d", WEFT_DIALECT_GURA);
    all.add<Text<100>, I, I, Q, Raw<8>, B, Text<32>>("a directory entry of 157 B", ">100s 2I Q {binary}8s B {utf-8}32s", WEFT_DIALECT_GURA);
    all.add<Many<I, 33>>("33 integers", ">33I", WEFT_DIALECT_GURA);
    all.add<Q, Q, I, i, H, h, d, d, Q, I, B, B, H, Q, Q, I, i, H, h, d, d, Q, I, B, B, H, Q, Q>(
        "28 mixed numbers in 136 B", ">QQIiHhddQIBBH QQIiHhddQIBBH QQ", WEFT_DIALECT_PYTHON);
    all.add<I, List<h, 16>>("a list of 16 samples", "Iu S16", WEFT_DIALECT_TCL);
    all.add<H, List<f, 256>>("a list of 256 floats", "u16 f32[256]", WEFT_DIALECT_WIRE);
    all.add<List<I, 65536>>("a list of 256 KiB", "u32[65536]", WEFT_DIALECT_WIRE);
}
