// weft: text and bytes for C. This header is the reference.
// It is generated from the library's source by `make header`.
//
// These rules hold for every function, whose own comment says only what is particular to it.
//
// Results. A call that can fail returns a weft_status, and gives its results through the last
//   parameters. Unless the status is WEFT_OK, a handle result is NULL and weft_values are empty.
//   After an error the object called on is as it was, unless it is a stream. A call that cannot
//   fail returns its value: 0, false or empty for a NULL handle. Lengths such as `len` and `used`
//   may be NULL if you do not want them; any other NULL is WEFT_ERR_ARGUMENT unless stated.
//
// Errors. weft_last_error explains a negative status. It belongs to the thread, so a host that
//   moves tasks between threads must fetch it before it yields. No input makes weft abort, exit or
//   print. Signals, SIGPIPE among them, are left to the host.
//
// Your buffers must not overlap a call's inputs. One that is too small gives WEFT_ERR_BUFFER with
//   the size needed in `*len`, so (NULL, 0) asks for the size.
//
// Slices going in may hold NULs, and {NULL, 0} is empty. Only names (a codec, a path, a mode) are
//   NUL-terminated. A slice may point into the object that the call changes; otherwise leave it
//   unchanged until the call returns. Slices coming out are borrowed, are never NULL, and live as
//   long as their function says.
//
// Handles each have a _free, which ignores NULL. Free them in any order: one made from another
//   handle keeps that handle alive. One made from a slice borrows the slice, and its _free does
//   not read it.
//
// Threads may share strings, layouts, records and regexes. Any other handle, and a binary together
//   with its pointers and streams, is for one thread at a time. Any _free may run on any thread,
//   even while related handles are in use; destructors run where the last handle goes.
//
// Options and flags are 0 by default. An unknown value or bit is WEFT_ERR_ARGUMENT.
//
// Callbacks get your `user` pointer and return a status. They must not longjmp, throw or end their
//   thread. They may call weft, but using the changeable handle that is calling them is
//   WEFT_ERR_BUSY.
//
// Cancellation. No call is a cancellation point, even while it waits or runs your callback. A
//   cancelled thread finishes the call, and goes at its next cancellation point after that. To end
//   a wait, end the input or use a non-blocking FILE. No call is safe under asynchronous
//   cancellation or in a signal handler.
//
// Fork. weft holds no lock of its own, so a child may use it, and any handle that no other thread
//   was changing. As with stdio, flush a stream first, or both processes will write what it holds.
//
// Floating point. Results are those of the default environment, whatever the rounding mode, and
//   under flush-to-zero. No call traps.
//
// Memory. If malloc fails, the status is WEFT_ERR_MEMORY.
//
// errno. Its old value never matters. A call may change it, but never to 0.
//
// Stdio. A write that a FILE refuses is WEFT_ERR_IO, from that call or from the flush or close,
//   however the FILE is buffered and whether or not its error flag was set before. weft leaves that
//   flag set, unless its own read was only interrupted or would have blocked.
//
// Units. Positions in strings count characters (code points). Regex spans, binaries and pointers
//   count bytes. `len` is always bytes or items. A range is a start and a count, and the count
//   WEFT_ALL means no limit.
//
// Limits. A count, width or repeat that asks for too much memory is WEFT_ERR_LIMIT, before
//   anything is allocated: see weft_set_limit.
