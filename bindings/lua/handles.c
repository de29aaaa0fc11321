// Userdata that own weft's handles. Each starts with its handle, which is NULL once it is closed.

#include "binding.h"

#include <limits.h>

// What weft has allocated. The registry holds one, under the address of `pressure_key`.
typedef struct {
    // Too few to tell the collector of yet, as it counts in kilobytes.
    size_t odd_bytes;
    // The kilobytes since the last whole cycle.
    size_t since_cycle;
} pressure;

static const char pressure_key = 0;

enum { PATIENCE_KILOBYTES = 1024 };

// The one user value is for each kind's own file to use.
static void *new_userdata(lua_State *L, size_t size, const char *name) {
    luaL_checkstack(L, 4, NULL);
    void *block = memset(lua_newuserdatauv(L, size, 1), 0, size);
    luaL_setmetatable(L, name);
    return block;
}

static void report(lua_State *L, size_t *reported, size_t size) {
    if (size <= *reported) return;
    size_t growth = size - *reported;
    *reported = size;
    add_pressure(L, growth);
}

#define DEFINE_KIND(type, name) \
    typedef struct { \
        weft_##type *handle; \
        size_t reported; \
    } name##_owner; \
\
    weft_##type **new_##name(lua_State *L) { return new_userdata(L, sizeof(name##_owner), "weft." #name); } \
\
    void report_##name(lua_State *L, int index) { \
        name##_owner *owner = lua_touserdata(L, index); \
        report(L, &owner->reported, weft_##type##_memory(owner->handle)); \
    } \
\
    weft_##type **temporary_##name(lua_State *L) { \
        weft_##type **handle = new_##name(L); \
        lua_toclose(L, -1); \
        return handle; \
    } \
\
    weft_##type *check_##name(lua_State *L, int index) { \
        weft_##type **handle = luaL_checkudata(L, index, "weft." #name); \
        if (!*handle) luaL_error(L, "attempt to use a closed " #name); \
        return *handle; \
    } \
\
    bool is_##name(lua_State *L, int index) { return luaL_testudata(L, index, "weft." #name) != NULL; } \
\
    static int close_##name(lua_State *L) { \
        weft_##type **handle = luaL_checkudata(L, 1, "weft." #name); \
        weft_##type##_free(*handle); \
        *handle = NULL; \
        return 0; \
    }
EACH_KIND(DEFINE_KIND)

static void define_kind(lua_State *L, const char *name, lua_CFunction close) {
    luaL_newmetatable(L, name);
    luaL_setfuncs(L, (const luaL_Reg[]){{"__gc", close}, {"__close", close}, {NULL, NULL}}, 0);
    lua_pop(L, 1);
}

void define_kinds(lua_State *L) {
#define REGISTER_KIND(type, name) define_kind(L, "weft." #name, close_##name);
    EACH_KIND(REGISTER_KIND)
    *(pressure *)lua_newuserdatauv(L, sizeof(pressure), 0) = (pressure){0, 0};
    lua_rawsetp(L, LUA_REGISTRYINDEX, &pressure_key);
}

void set_methods(lua_State *L, const char *name, const luaL_Reg *methods, const luaL_Reg *metamethods) {
    luaL_getmetatable(L, name);
    if (metamethods) luaL_setfuncs(L, metamethods, 0);
    lua_newtable(L);
    luaL_setfuncs(L, methods, 0);
    lua_getfield(L, -2, "__close");
    lua_setfield(L, -2, "close");
    lua_setfield(L, -2, "__index");
    lua_pop(L, 1);
}

void add_pressure(lua_State *L, size_t bytes) {
    lua_rawgetp(L, LUA_REGISTRYINDEX, &pressure_key);
    pressure *built = lua_touserdata(L, -1);
    lua_pop(L, 1);
    size_t kilobytes = (built->odd_bytes + bytes) / 1024;
    built->odd_bytes = (built->odd_bytes + bytes) % 1024;
    // A step would also run a collector that the user has stopped.
    if (kilobytes == 0 || lua_gc(L, LUA_GCISRUNNING) != 1) return;
    bool ended_cycle = lua_gc(L, LUA_GCSTEP, kilobytes > INT_MAX / 1024 ? INT_MAX / 1024 : (int)kilobytes);
    built->since_cycle = ended_cycle ? 0 : built->since_cycle + kilobytes;
    // In generational mode, steps pass over old handles until Lua's own heap has grown.
    if (built->since_cycle > PATIENCE_KILOBYTES + 4 * (size_t)lua_gc(L, LUA_GCCOUNT)) {
        built->since_cycle = 0;
        lua_gc(L, LUA_GCCOLLECT);
    }
}
