// The GIL and signals during a search.
//
// Taking the GIL back from a busy thread costs milliseconds. So a search gives it up only if its subject
// is long, or once it has run long enough to be polled.

#include "re.h"

#define LONG_SUBJECT (64 * 1024)
// A poll comes about once a millisecond.
#define POLLS_BETWEEN_SIGNAL_CHECKS 32

weft_status poll_python(void *user) {
    watch *guard = user;
    if (guard->released && ++guard->polls % POLLS_BETWEEN_SIGNAL_CHECKS != 0) return WEFT_OK;
    if (guard->released) PyEval_RestoreThread(guard->released);
    // A handler may use weft, in calls that count on keeping the GIL.
    weft_set_poll(NULL, NULL);
    bool has_raised = PyErr_CheckSignals() < 0;
    weft_set_poll(poll_python, guard);
    guard->released = has_raised ? NULL : PyEval_SaveThread();
    return has_raised ? WEFT_ERR_STOPPED : WEFT_OK;
}

inline void begin_watch(watch *guard, size_t bytes) {
    *guard = (watch){bytes >= LONG_SUBJECT ? PyEval_SaveThread() : NULL, 0};
    weft_set_poll(poll_python, guard);
}

inline bool end_watch(watch *guard, weft_status status) {
    // This copy of weft is the module's own, so there is no other callback to restore.
    weft_set_poll(NULL, NULL);
    if (guard->released) PyEval_RestoreThread(guard->released);
    return status >= 0 || raise_status(status, PyExc_RuntimeError);
}
