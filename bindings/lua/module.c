// The entry point for `require "weft"`.

#include "binding.h"

#ifdef _WIN32
__declspec(dllexport)
#else
__attribute__((visibility("default")))
#endif
int luaopen_weft(lua_State *L) {
    luaL_checkversion(L);
    define_kinds(L);
    lua_newtable(L);
    open_text(L);
    open_slice(L);
    open_regex(L);
    open_codec(L);
    open_armor(L);
    open_layout(L);
    open_pack(L);
    open_buffer(L);
    open_pointer(L);
    open_stream(L);
    lua_pushstring(L, weft_version());
    lua_setfield(L, -2, "version");
    return 1;
}
