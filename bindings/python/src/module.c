// The module weft._weft. Its types and caches belong to the process, and the GIL guards them.

#include "binding.h"

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "weft._weft", .m_size = -1};

PyMODINIT_FUNC PyInit__weft(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddStringConstant(module, "version", weft_version()) == 0 && open_struct(module) &&
        open_struct_direct() && open_struct_iterator() && open_struct_functions(module) && open_layout(module) &&
        open_buffer(module) && open_pattern(module) && open_match(module) && open_match_iterator() && open_watch(module)) {
        return module;
    }
    Py_XDECREF(module);
    return NULL;
}
