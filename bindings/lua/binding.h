// What the parts of the Lua module share.
//
// Lua may raise an error whenever it allocates, and may then also run finalizers, which can change
// or free any handle that Lua code has seen. Three rules make that harmless:
//
// - Lua is never called from within weft, but under lua_pcall with the handle out of its reach.
// - A handle goes straight from weft into a userdata that already exists and will free it.
// - Such a handle, or a slice from it, is fetched after the last allocation before its use. The
//   check_ and opt_ functions do not allocate, unless they raise.

#ifndef BINDING_H
#define BINDING_H

#include <weft.h>

#include <lauxlib.h>
#include <lua.h>

// handles.c

// Each kind of handle: its type in C after `weft_`, and its name in Lua after `weft.`.
#define EACH_KIND(X) \
    X(string, text) X(regex, regex) X(match, match) X(search, search) X(iter, iterator) X(converter, converter) \
    X(layout, layout) X(values, values) X(binary, buffer) X(pointer, pointer) X(stream, stream)

// new_KIND pushes an empty userdata, and returns where weft is to put the handle.
// temporary_KIND is the same, but is freed when the running function returns or raises.
// check_KIND returns the handle at `index`, unless it is closed.
// is_KIND says whether the value at `index` is such a userdata.
// report_KIND tells the collector how much the handle at `index` has grown, so that it keeps up.
//   Whatever makes a lasting handle, or may make one grow, calls this. It may run finalizers.
#define DECLARE_KIND(type, name) \
    weft_##type **new_##name(lua_State *L); \
    weft_##type **temporary_##name(lua_State *L); \
    weft_##type *check_##name(lua_State *L, int index); \
    bool is_##name(lua_State *L, int index); \
    void report_##name(lua_State *L, int index);
EACH_KIND(DECLARE_KIND)

void define_kinds(lua_State *L);
// Gives the kind called `name` its methods, and the metamethods that are not NULL.
void set_methods(lua_State *L, const char *name, const luaL_Reg *methods, const luaL_Reg *metamethods);
// As report_KIND, for memory that no userdata's handle counts.
void add_pressure(lua_State *L, size_t bytes);

// interrupt.c

// Lets Ctrl-C stop weft's calls within one function of the module.
typedef struct {
    lua_State *main_thread;
    // The hook that the program itself has set.
    lua_Hook own_hook;
    weft_poll host_poll;
    void *host_user;
} watch;

watch new_watch(lua_State *L);
void start_watch(watch *watching);
weft_status end_watch(const watch *watching, weft_status status);
// Gives the status of `call`, whose arguments must not raise.
#define WATCHED(watching, call) (start_watch(watching), end_watch(watching, call))
// Raises after Ctrl-C. It is for loops of calls, each of which may be too short to poll.
void check_interrupt(lua_State *L, const watch *watching);
void raise_interrupt(lua_State *L);

// convert.c

// Raises a Lua error for a negative status. Otherwise says whether the status is WEFT_OK.
bool must(lua_State *L, weft_status status);

// A string. A number is refused, as converting it would allocate.
weft_slice check_slice(lua_State *L, int arg);
weft_slice opt_slice(lua_State *L, int arg, const char *otherwise);
size_t check_count(lua_State *L, int arg);
// WEFT_ALL if absent.
size_t opt_count(lua_State *L, int arg);
// A string of `letters`, each of which stands for the flag at the same place in `flags`.
uint32_t opt_flags(lua_State *L, int arg, const char *letters, const uint32_t *flags);
// The strings from `arg` on, each among `names`, which stand for `flags` in the same way.
uint32_t opt_words(lua_State *L, int arg, const char *const *names, const uint32_t *flags);
// The offset of a position as string.find takes it, which may be more than `len`.
size_t opt_start(lua_State *L, int arg, size_t len);
// The offsets of two positions as string.sub takes them.
weft_span opt_range(lua_State *L, int arg, size_t len);

// These return the number of values that they push.
int push_slice(lua_State *L, weft_slice slice);
// What a call that gave `status` has put in a temporary.
int push_string(lua_State *L, weft_status status, weft_string **result);
int push_bytes(lua_State *L, weft_status status, weft_binary **result);
int push_size(lua_State *L, size_t size);
int push_boolean(lua_State *L, bool value);
int push_fail(lua_State *L);
int push_need_more(lua_State *L);
// Nil and the message that `must` would raise.
int push_failure(lua_State *L, weft_status status);
// A sequence of the items that are left in a temporary iterator.
int push_items(lua_State *L, weft_iter *iter);
// Ends a method that has no result of its own, so that calls chain. Raises as `must` does.
int return_self(lua_State *L, weft_status status);

// values.c

typedef struct {
    const weft_value *items;
    size_t count;
} arguments;

// These convert the values from `first` to `last`, and push a userdata that holds the result.
// Use it before Lua next allocates.
arguments format_arguments(lua_State *L, int first, int last);
arguments pack_arguments(lua_State *L, int layout, int first, int last);
// Pushes temporary values, leaving room for one more, and returns their number.
int push_values(lua_State *L, const weft_values *values);
// The same as one table, by the names in the layout at index `layout`. Unnamed values are its sequence.
int push_table(lua_State *L, int layout, const weft_values *values);
// Pushes the values of such a table in the layout's order.
void spread_table(lua_State *L, int layout, int table);

// codec.c

// NULL if absent.
const char *opt_codec(lua_State *L, int arg);
// "strict", "replace" or "skip".
uint32_t opt_errors(lua_State *L, int arg);

// regex.c

int pointer_match(lua_State *L);

// text.c

// The flags of text and slices, from the letter i; from i and r; and from a word.
uint32_t opt_case(lua_State *L, int arg);
uint32_t opt_search(lua_State *L, int arg);
uint32_t opt_side(lua_State *L, int arg, const char *neither);
uint32_t opt_form(lua_State *L, int arg);
uint32_t opt_uri_part(lua_State *L, int arg);
// Whether lines are to keep their ends.
bool opt_line_ends(lua_State *L, int arg);

// buffer.c

// Tells the collector that the pointer at index 1 has packed up to its place.
void add_packing_pressure(lua_State *L);

// Each area adds its functions to the module's table, which is on top of the stack.
void open_text(lua_State *L);
void open_slice(lua_State *L);
void open_regex(lua_State *L);
void open_codec(lua_State *L);
void open_armor(lua_State *L);
void open_layout(lua_State *L);
void open_pack(lua_State *L);
void open_buffer(lua_State *L);
void open_pointer(lua_State *L);
void open_stream(lua_State *L);

#endif
