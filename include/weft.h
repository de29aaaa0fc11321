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

#ifndef WEFT_H
#define WEFT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

// The version of this header. weft_version gives the running library's.
#define WEFT_VERSION "1.1.0"
#define WEFT_VERSION_MAJOR 1
#define WEFT_VERSION_MINOR 1
#define WEFT_VERSION_PATCH 0
#define WEFT_VERSION_NUMBER (WEFT_VERSION_MAJOR * 1000000 + WEFT_VERSION_MINOR * 1000 + WEFT_VERSION_PATCH)

// As a count: no limit.
#define WEFT_ALL SIZE_MAX

#ifdef __cplusplus
extern "C" {
#endif

// -------------------------------------------------------------------------------------------------
// Handles.
// -------------------------------------------------------------------------------------------------

// A buffer of bytes, with marks and objects among them.
typedef struct weft_binary weft_binary;

// Converts text from one codec to another as it arrives.
typedef struct weft_converter weft_converter;

// A position in a sequence of slices. It allocates nothing per item.
typedef struct weft_iter weft_iter;

// A compiled pack specification. Threads may share it.
typedef struct weft_layout weft_layout;

// The groups of one match, in a subject that it borrows. Reuse it: refilling allocates nothing.
typedef struct weft_match weft_match;

// A place in a binary, which survives appends and trims.
typedef struct weft_pointer weft_pointer;

// A layout bound to a C struct. Threads may share it.
typedef struct weft_record weft_record;

// A compiled pattern. Threads may share it.
typedef struct weft_regex weft_regex;

// A regex's progress through a binary that is still growing.
typedef struct weft_search weft_search;

// A source of bytes and text, a destination for them, or both.
typedef struct weft_stream weft_stream;

// Immutable UTF-8 text, which may hold NULs and ends in one more. Threads may share it.
typedef struct weft_string weft_string;

// Unpacked values. They own their bytes, and hold until the next call that fills them. Reusing
// one makes unpacking free of allocation.
typedef struct weft_values weft_values;

// -------------------------------------------------------------------------------------------------
// Statuses, errors and the version.
// -------------------------------------------------------------------------------------------------

// The outcome of a call: WEFT_OK, a positive outcome that is no error, or a negative WEFT_ERR_.
typedef int32_t weft_status;

// Success.
#define WEFT_OK 0

// Not found, or no more. Not an error.
#define WEFT_NONE 1

// The data has not all arrived: append, then call again. Not an error.
#define WEFT_NEED_MORE 2

// A NULL pointer, an unknown flag, option or name, or the wrong number of values.
#define WEFT_ERR_ARGUMENT -1

// A malformed format, layout, pattern or template.
#define WEFT_ERR_SYNTAX -2

// A value or object of the wrong kind.
#define WEFT_ERR_TYPE -3

// A value of the right kind that makes no sense here.
#define WEFT_ERR_VALUE -4

// A number, index or position out of range.
#define WEFT_ERR_RANGE -5

// Bytes that do not decode, or a character that the codec lacks.
#define WEFT_ERR_ENCODING -6

// A change to a frozen or constant binary.
#define WEFT_ERR_FROZEN -7

// The data ends too soon, and no more will come.
#define WEFT_ERR_TRUNCATED -8

// The caller's buffer is too small.
#define WEFT_ERR_BUFFER -9

// Past one of the limits: see weft_set_limit.
#define WEFT_ERR_LIMIT -10

// Out of memory.
#define WEFT_ERR_MEMORY -11

// The system refused an open, a read or a write.
#define WEFT_ERR_IO -12

// The host's callback failed.
#define WEFT_ERR_CALLBACK -13

// A bug in weft, caught before it could harm the host.
#define WEFT_ERR_INTERNAL -14

// A callback used the handle that is calling it.
#define WEFT_ERR_BUSY -15

// The poll callback stopped the call: see weft_set_poll.
#define WEFT_ERR_STOPPED -16

// Returns the message of this thread's last failed call, in UTF-8: the cause, the place and the
// value. It holds until the thread's next failing call, and is empty before the first.
const char *weft_last_error(void);

// Returns the byte offset that weft_last_error speaks of, in the format, layout, pattern or data
// at fault. SIZE_MAX if the error has no place.
size_t weft_last_error_offset(void);

// Returns the name of a status, such as "WEFT_ERR_RANGE", or "unknown". It lives for ever.
const char *weft_status_name(weft_status status);

// Returns the version of the library that is running, such as "1.2.3". It lives for ever.
const char *weft_version(void);

// Returns the running library's WEFT_VERSION_NUMBER.
uint32_t weft_version_number(void);

// -------------------------------------------------------------------------------------------------
// Limits on what input may ask for.
// -------------------------------------------------------------------------------------------------

// The bytes that a count, width or repeat may ask for: 1 GiB at first.
#define WEFT_LIMIT_RESULT_SIZE 0

// The bytes in one line read from a stream: 128 MiB at first.
#define WEFT_LIMIT_LINE_LENGTH 1

// The bytes in a pattern, and in its compiled form: 32 MiB at first.
#define WEFT_LIMIT_REGEX_SIZE 2

// How deep a pattern's groups and classes nest: 50 at first. Each level takes up to 4 KiB of
// stack to compile.
#define WEFT_LIMIT_REGEX_NESTING 3

// The backtracking steps that a search may take for each 32 KiB of subject: ten million at first.
#define WEFT_LIMIT_REGEX_BACKTRACK 4

// Sets a WEFT_LIMIT_ for the whole process, from any thread. A regex keeps the limits that it
// was compiled under.
weft_status weft_set_limit(uint32_t which, size_t value);

// Sets a WEFT_LIMIT_ for this thread alone. It stands in place of the process's, higher or lower.
weft_status weft_set_thread_limit(uint32_t which, size_t value);

// Puts this thread back under the process's limits.
void weft_clear_thread_limits(void);

// Gives the value of a WEFT_LIMIT_ that holds for this thread.
weft_status weft_get_limit(uint32_t which, size_t *value);

// -------------------------------------------------------------------------------------------------
// Stopping a long call.
// -------------------------------------------------------------------------------------------------

// Returns WEFT_OK to let the call go on. Anything else ends it with WEFT_ERR_STOPPED, and it then
// changes nothing. It may call weft, and is not polled from there. It must leave the slices that
// the call was given unchanged, and must not free its handles.
typedef weft_status (*weft_poll)(void *user);

// Has this thread's long calls run `poll` about once a millisecond of work. NULL ends that. A read
// that waits runs it when a signal interrupts the wait. A call is not polled while it writes or only
// moves memory, nor if it returns no status.
void weft_set_poll(weft_poll poll,
                   void *user);

// Gives this thread's poll callback and its `user`, so that a library which sets its own for one
// call can put the host's back. Either may be NULL if you do not want it.
void weft_get_poll(weft_poll *poll, void **user);

// -------------------------------------------------------------------------------------------------
// Slices and values: what goes into a call, and what comes out of unpacking.
// -------------------------------------------------------------------------------------------------

// No value.
#define WEFT_NIL 0

// A signed integer, in `data.i`.
#define WEFT_INT 1

// An unsigned integer, in `data.u`.
#define WEFT_UINT 2

// A double, in `data.f`.
#define WEFT_FLOAT 3

// UTF-8 text, in `data.s`.
#define WEFT_TEXT 4

// Any bytes, in `data.s`.
#define WEFT_BYTES 5

// A list of values that are not lists, in `data.list`.
#define WEFT_LIST 6

// Borrowed bytes. They may hold NULs, and need not end in one.
typedef struct weft_slice {
    const char *ptr;
    size_t len;
} weft_slice;

// Borrowed values.
typedef struct weft_list {
    const struct weft_value *items;
    size_t len;
} weft_list;

// What a value holds. Its `kind` says which member.
typedef union weft_value_data {
    int64_t i;
    uint64_t u;
    double f;
    struct weft_slice s;
    struct weft_list list;
} weft_value_data;

// An argument or a result. WEFT_ARGS makes an array of these from ordinary C arguments.
typedef struct weft_value {
    // WEFT_NIL, WEFT_INT, WEFT_UINT, WEFT_FLOAT, WEFT_TEXT, WEFT_BYTES or WEFT_LIST.
    uint32_t kind;
    union weft_value_data data;
} weft_value;



// -------------------------------------------------------------------------------------------------
// Iteration: over characters, lines, pieces, bytes and matches.
// -------------------------------------------------------------------------------------------------

// Gives the next item, or WEFT_NONE after the last. The function that made the iterator says how
// long its items live.
weft_status weft_iter_next(weft_iter *iter, weft_slice *item);

// As weft_iter_next, with the item as a value: WEFT_TEXT, WEFT_BYTES, or WEFT_UINT from an
// iterator over codes or single bytes.
weft_status weft_iter_next_value(weft_iter *iter, weft_value *item);

// Frees an iterator.
void weft_iter_free(weft_iter *iter);

// -------------------------------------------------------------------------------------------------
// Strings. Positions and counts are in characters, and a negative index counts from the end.
// A call that only selects part of a string gives a slice of it, which lives as long as the string
// and need not end in a NUL. A call that changes text makes a new string. A slice passed as text
// must be UTF-8, or the call gives WEFT_ERR_ENCODING.
// -------------------------------------------------------------------------------------------------

// Match whatever the case, by Unicode's simple folding: one character for one, so ß is not ss.
#define WEFT_STRING_ICASE 1

// Find towards the start.
#define WEFT_STRING_REVERSE 2

// Strip only the left side, or align to the left.
#define WEFT_STRING_LEFT 4

// Strip only the right side, or align to the right.
#define WEFT_STRING_RIGHT 8

// Give lines without their line ends.
#define WEFT_STRING_CHOP 16

// Give each character as its code point.
#define WEFT_STRING_CODE_POINTS 32

// Give each character as its UTF-8 bytes read as one big-endian number.
#define WEFT_STRING_UTF8_CODES 64

// Fold by a terminal's columns, not by characters.
#define WEFT_STRING_BY_WIDTH 128

// Encode one value within a URI, delimiters included.
#define WEFT_STRING_URI_COMPONENT 256

// Encode or decode form data: a component in which `+` stands for a space.
#define WEFT_STRING_URI_FORM 512

// Encode a whole URI: `#`, `[` and `]` stay too.
#define WEFT_STRING_URI_WHOLE 1024

// The normal form that composes characters where it can: é is one.
#define WEFT_NFC 0

// The normal form that takes them apart: é is e and an accent.
#define WEFT_NFD 1

// As WEFT_NFC, with variants such as ﬁ, ² and Ａ replaced by their plain forms.
#define WEFT_NFKC 2

// As WEFT_NFD, with those variants replaced.
#define WEFT_NFKD 3

// Makes a string from a copy of `utf8`. WEFT_ERR_ENCODING if it is not valid.
weft_status weft_string_new(weft_slice utf8, weft_string **out);

// Makes a string of one character. WEFT_ERR_RANGE for a surrogate, or a code above 0x10FFFF.
weft_status weft_string_chr(uint32_t code_point, weft_string **out);

// Gives another handle to the same text, in O(1). Free each on its own.
weft_status weft_string_clone(const weft_string *string, weft_string **out);

// Frees a string.
void weft_string_free(weft_string *string);

// Returns the string's bytes, which live as long as it does.
weft_slice weft_string_view(const weft_string *string);

// Returns the same bytes as a C string, which ends early if the text holds a NUL.
const char *weft_string_cstr(const weft_string *string);

// Returns the number of characters, in O(1).
size_t weft_string_char_count(const weft_string *string);

// Returns the columns that the string takes in a terminal: two for a wide character or an emoji,
// and none for a combining mark or a control character, tabs and line ends among them.
size_t weft_string_width(const weft_string *string);

// Checks that `utf8` is valid and counts its characters, without making a string.
// WEFT_ERR_ENCODING has the offset of the first bad byte. `char_count` may be NULL.
weft_status weft_string_validate(weft_slice utf8, size_t *char_count);

// Gives the character at `index`, or WEFT_ERR_RANGE. It costs O(1) in any order: a long string
// that is not ASCII builds an index, of at most 1/16 of its size, when it first needs one.
weft_status weft_string_at(const weft_string *string, ptrdiff_t index, weft_slice *out);

// As weft_string_at for each of `count` indexes. `out` has room for `count` slices, which are all
// empty after an error.
weft_status weft_string_pick(const weft_string *string,
                             const ptrdiff_t *indexes,
                             size_t count,
                             weft_slice *out);

// Gives the code point of the character at `index`, or WEFT_ERR_RANGE.
weft_status weft_string_ord(const weft_string *string,
                            ptrdiff_t index,
                            uint32_t *code_point);

// Gives the byte offset of the character at `index`, in O(1). The character count gives the
// length; beyond that is WEFT_ERR_RANGE.
weft_status weft_string_byte_offset(const weft_string *string,
                                    ptrdiff_t index,
                                    size_t *offset);

// Gives the index of the character that holds the byte at `offset`, such as a regex span's, in
// O(log n). The length gives the character count; beyond that is WEFT_ERR_RANGE.
weft_status weft_string_char_index(const weft_string *string, size_t offset, size_t *index);

// Returns the first `count` characters, or all if there are fewer, in O(1).
weft_slice weft_string_left(const weft_string *string, size_t count);

// Returns the last `count` characters, or all if there are fewer, in O(1).
weft_slice weft_string_right(const weft_string *string, size_t count);

// Returns up to `count` characters from `start`, in O(1). A start outside the string is taken as
// its nearer end.
weft_slice weft_string_mid(const weft_string *string, ptrdiff_t start, size_t count);

// Returns the string without one last line end, LF or CRLF.
weft_slice weft_string_chop(const weft_string *string);

// Gives the string without Unicode white space at both sides, or at the one that
// WEFT_STRING_LEFT or WEFT_STRING_RIGHT names.
weft_status weft_string_strip(const weft_string *string, uint32_t flags, weft_slice *out);

// Gives the index of the first `needle` that starts at `from` or later, or WEFT_NONE. With
// WEFT_STRING_REVERSE it is the last that starts at `from` or earlier: pass WEFT_ALL to search the
// whole string. WEFT_STRING_ICASE is known too. The time is linear in the text passed over.
weft_status weft_string_find(const weft_string *string,
                             weft_slice needle,
                             size_t from,
                             uint32_t flags,
                             size_t *index);

// WEFT_OK if the string starts with `prefix`, and WEFT_NONE if not. `rest`, which may be NULL,
// gets what follows the prefix. Flags: WEFT_STRING_ICASE.
weft_status weft_string_starts_with(const weft_string *string,
                                    weft_slice prefix,
                                    uint32_t flags,
                                    weft_slice *rest);

// WEFT_OK if the string ends with `suffix`, and WEFT_NONE if not. `rest`, which may be NULL, gets
// what precedes the suffix. Flags: WEFT_STRING_ICASE.
weft_status weft_string_ends_with(const weft_string *string,
                                  weft_slice suffix,
                                  uint32_t flags,
                                  weft_slice *rest);

// Gives -1, 0 or 1 as the string sorts before, with or after `other`, by code point and in no
// locale. Flags: WEFT_STRING_ICASE.
weft_status weft_string_compare(const weft_string *string,
                                weft_slice other,
                                uint32_t flags,
                                int *order);

// Iterates over the characters that weft_string_mid selects: (0, WEFT_ALL) for all of them. With
// WEFT_STRING_CODE_POINTS or WEFT_STRING_UTF8_CODES, weft_iter_next_value gives numbers. The items
// of this and the next three iterators live as long as the string, which the iterator keeps alive.
weft_status weft_string_each(const weft_string *string,
                             ptrdiff_t start,
                             size_t count,
                             uint32_t flags,
                             weft_iter **out);

// Iterates over the lines, each with its LF or CRLF unless WEFT_STRING_CHOP is given. No empty
// line follows the last line end.
weft_status weft_string_lines(const weft_string *string, uint32_t flags, weft_iter **out);

// Iterates over the pieces between separators, empty ones too. After `count` cuts the rest is one
// piece. An empty separator cuts between characters. The separator is copied.
// Flags: WEFT_STRING_ICASE.
weft_status weft_string_split(const weft_string *string,
                              weft_slice separator,
                              size_t count,
                              uint32_t flags,
                              weft_iter **out);

// Iterates over pieces of `size` characters; the last may have fewer. With WEFT_STRING_BY_WIDTH
// each has as much as fits in `size` columns, but at least one grapheme cluster, and none is cut.
// WEFT_ERR_VALUE if `size` is 0.
weft_status weft_string_fold(const weft_string *string,
                             size_t size,
                             uint32_t flags,
                             weft_iter **out);

// Gives the string followed by `other`. To put many parts together, use weft_string_join.
weft_status weft_string_concat(const weft_string *string,
                               weft_slice other,
                               weft_string **out);

// Gives the string `count` times over.
weft_status weft_string_repeat(const weft_string *string,
                               size_t count,
                               weft_string **out);

// Gives `values`, each as `%s` prints it, with `separator` between them.
weft_status weft_string_join(weft_slice separator,
                             const weft_value *values,
                             size_t count,
                             weft_string **out);

// Gives the string with its first `count` needles replaced, in linear time. The replacement is
// plain text. An empty needle is found at both ends and between characters.
// Flags: WEFT_STRING_ICASE.
weft_status weft_string_replace(const weft_string *string,
                                weft_slice needle,
                                weft_slice replacement,
                                size_t count,
                                uint32_t flags,
                                weft_string **out);

// Gives the string padded to `width` columns, as weft_string_width counts them, and never cut. It
// is centred, any odd column on its right, unless WEFT_STRING_LEFT or WEFT_STRING_RIGHT is given.
// `fill` is repeated as often as it fits, and spaces make up the rest; an empty one is a space.
// WEFT_ERR_VALUE if it takes no columns.
weft_status weft_string_align(const weft_string *string,
                              size_t width,
                              weft_slice fill,
                              uint32_t flags,
                              weft_string **out);

// Gives the string in upper case, by the full Unicode mapping and in no locale: ß becomes SS.
weft_status weft_string_upper(const weft_string *string, weft_string **out);

// Gives the string in lower case, by the full Unicode mapping: a Σ that ends a word becomes ς.
weft_status weft_string_lower(const weft_string *string, weft_string **out);

// Gives the string with its first character in title case, and the rest as it is: ﬁsh becomes Fish.
weft_status weft_string_capitalize(const weft_string *string,
                                   weft_string **out);

// Gives the string with its case fully folded, as a key for caseless matching: ß and SS both
// become ss.
weft_status weft_string_casefold(const weft_string *string, weft_string **out);

// Gives the string in a normal form: WEFT_NFC, WEFT_NFD, WEFT_NFKC or WEFT_NFKD.
weft_status weft_string_normalize(const weft_string *string,
                                  uint32_t form,
                                  weft_string **out);

// Gives the string percent-encoded, but for ASCII letters, digits and `!$&'()*+,-./:;=?@_~`. Of
// those signs, WEFT_STRING_URI_COMPONENT and WEFT_STRING_URI_FORM leave only `-._~`. For a
// whole URI give WEFT_STRING_URI_WHOLE, which leaves `#[]` too.
weft_status weft_string_encode_uri(const weft_string *string,
                                   uint32_t flags,
                                   weft_string **out);

// Gives the string with its percent escapes decoded. A malformed one stays as it is, and so does
// `+` without WEFT_STRING_URI_FORM. WEFT_ERR_ENCODING if the escapes do not spell UTF-8:
// weft_slice_decode_uri gives any bytes.
weft_status weft_string_decode_uri(const weft_string *string,
                                   uint32_t flags,
                                   weft_string **out);

// Gives the string with `& < > " '` written as character references.
weft_status weft_string_escape_html(const weft_string *string, weft_string **out);

// Gives the string with its character references decoded as HTML5 does in text, in one pass. What
// is not a reference stays as it is.
weft_status weft_string_unescape_html(const weft_string *string, weft_string **out);

// Gives a new binary that holds the string's UTF-8.
weft_status weft_string_to_binary(const weft_string *string, weft_binary **out);

// -------------------------------------------------------------------------------------------------
// Text with no handle. These calls work on your own bytes, allocate nothing, and count in bytes.
// One with the name of a weft_string call does the same and takes the same flags. The text need not
// be UTF-8: a stray byte is a character of its own, with no case and one column, and is copied as
// it is. A slice that comes out lies in the text, though an empty one need not.
//
// A call that changes text writes it to `buffer`, with no NUL, and gives its length in `*len`.
// The rest of the buffer may be overwritten too.
// -------------------------------------------------------------------------------------------------

// Gives the offset of the first `needle` that starts at `from` or later, or WEFT_NONE. With
// WEFT_STRING_REVERSE it is the last that starts at `from` or earlier: pass WEFT_ALL to search all
// of the text. WEFT_STRING_ICASE is known too. The time is linear in the text passed over.
weft_status weft_slice_find(weft_slice text,
                            weft_slice needle,
                            size_t from,
                            uint32_t flags,
                            size_t *offset);

// WEFT_OK if `text` starts with `prefix`, and WEFT_NONE if not. `rest`, which may be NULL, gets
// what follows the prefix. Flags: WEFT_STRING_ICASE.
weft_status weft_slice_starts_with(weft_slice text,
                                   weft_slice prefix,
                                   uint32_t flags,
                                   weft_slice *rest);

// WEFT_OK if `text` ends with `suffix`, and WEFT_NONE if not. `rest`, which may be NULL, gets what
// precedes the suffix. Flags: WEFT_STRING_ICASE.
weft_status weft_slice_ends_with(weft_slice text,
                                 weft_slice suffix,
                                 uint32_t flags,
                                 weft_slice *rest);

// Gives -1, 0 or 1 as `text` sorts before, with or after `other`, as by memcmp. With
// WEFT_STRING_ICASE it goes by folded code points, and a stray byte sorts after them all.
weft_status weft_slice_compare(weft_slice text, weft_slice other, uint32_t flags, int *order);

// Gives `text` without Unicode white space at both sides, or at the one that WEFT_STRING_LEFT or
// WEFT_STRING_RIGHT names.
weft_status weft_slice_strip(weft_slice text, uint32_t flags, weft_slice *out);

// Returns the columns that `text` takes in a terminal.
size_t weft_slice_width(weft_slice text);

// Returns a hash of the bytes: XXH3's of 64 bits, the same on every machine and in every release.
// It is not cryptographic. For a table of keys from outside, choose the seed at random.
uint64_t weft_slice_hash(weft_slice text, uint64_t seed);

// Gives what is before the first `separator` as `head`, and what is after it as `tail`. If there is
// none it gives WEFT_NONE, with all of the text as `head` and an empty `tail`. So a loop over
// pieces passes `tail` as the next text, and ends after the piece that came with WEFT_NONE.
// WEFT_STRING_REVERSE cuts at the last separator, and without one gives the text as `tail`. An
// empty separator cuts between characters. WEFT_STRING_ICASE is known too.
weft_status weft_slice_split_once(weft_slice text,
                                  weft_slice separator,
                                  uint32_t flags,
                                  weft_slice *head,
                                  weft_slice *tail);

// Takes the first line off `*text`, or gives WEFT_NONE if that is empty. The line has its LF or
// CRLF unless WEFT_STRING_CHOP is given.
weft_status weft_slice_next_line(weft_slice *text, uint32_t flags, weft_slice *line);

// Takes the first grapheme cluster off `*text`, or gives WEFT_NONE if that is empty. A cluster is
// what a reader takes for one character: a letter with its marks, a flag, a syllable or CRLF.
weft_status weft_slice_next_cluster(weft_slice *text, weft_slice *cluster);

// Takes the first character off `*text`, or gives WEFT_NONE if that is empty. A stray byte gives
// 0xFFFD, and takes one byte where a true U+FFFD takes three.
weft_status weft_slice_next_char(weft_slice *text, uint32_t *code_point);

// Writes `text` in upper case.
weft_status weft_slice_upper(weft_slice text, char *buffer, size_t capacity, size_t *len);

// Writes `text` in lower case.
weft_status weft_slice_lower(weft_slice text, char *buffer, size_t capacity, size_t *len);

// Writes `text` with its first character in title case.
weft_status weft_slice_capitalize(weft_slice text, char *buffer, size_t capacity, size_t *len);

// Writes `text` with its case fully folded.
weft_status weft_slice_casefold(weft_slice text, char *buffer, size_t capacity, size_t *len);

// Writes `text` in a normal form: WEFT_NFC, WEFT_NFD, WEFT_NFKC or WEFT_NFKD.
weft_status weft_slice_normalize(weft_slice text,
                                 uint32_t form,
                                 char *buffer,
                                 size_t capacity,
                                 size_t *len);

// Writes `text` with its first `count` needles replaced.
weft_status weft_slice_replace(weft_slice text,
                               weft_slice needle,
                               weft_slice replacement,
                               size_t count,
                               uint32_t flags,
                               char *buffer,
                               size_t capacity,
                               size_t *len);

// Writes `text` percent-encoded. Any bytes will do, such as text in another codec.
weft_status weft_slice_encode_uri(weft_slice text,
                                  uint32_t flags,
                                  char *buffer,
                                  size_t capacity,
                                  size_t *len);

// Writes the bytes that `text` percent-encodes, whether or not they are UTF-8.
weft_status weft_slice_decode_uri(weft_slice text,
                                  uint32_t flags,
                                  char *buffer,
                                  size_t capacity,
                                  size_t *len);

// Writes `text` with `& < > " '` as character references.
weft_status weft_slice_escape_html(weft_slice text, char *buffer, size_t capacity, size_t *len);

// Writes `text` with its character references decoded.
weft_status weft_slice_unescape_html(weft_slice text, char *buffer, size_t capacity, size_t *len);

// -------------------------------------------------------------------------------------------------
// Numbers from text. Each call reads the longest number at the start of `text`, in no locale, and
// needs no NUL. A sign may lead. It gives WEFT_ERR_SYNTAX if there is none, and WEFT_ERR_RANGE if
// it is too large. `used` gets the bytes read, also after WEFT_ERR_RANGE.
// -------------------------------------------------------------------------------------------------

// Allow Unicode white space before and after the number, and count it as used.
#define WEFT_PARSE_SPACE 1

// The number must be all of the text, or the call gives WEFT_ERR_SYNTAX.
#define WEFT_PARSE_ALL 2

// Reads an integer in `base`, from 2 to 36. Base 0 follows 0x, 0o and 0b, and is otherwise decimal,
// even after a 0. Bases 16, 8 and 2 allow their own prefix.
weft_status weft_parse_int(weft_slice text,
                           uint32_t base,
                           uint32_t flags,
                           int64_t *out,
                           size_t *used);

// As weft_parse_int. A number below zero is WEFT_ERR_RANGE.
weft_status weft_parse_uint(weft_slice text,
                            uint32_t base,
                            uint32_t flags,
                            uint64_t *out,
                            size_t *used);

// Reads a decimal float, such as `1`, `.5` or `6.02e23`, or `inf`, `infinity` or `nan` in any case.
// It gives the nearest double, down to zero and with ties to even, whatever the rounding mode.
weft_status weft_parse_float(weft_slice text, uint32_t flags, double *out, size_t *used);

// -------------------------------------------------------------------------------------------------
// Codecs. A label ignores case and punctuation, and an unknown one is WEFT_ERR_ARGUMENT. The codec
// NULL is UTF-8, except that decoding drops a BOM, follows a UTF-16 or UTF-32 one, and knows UTF-16
// without one if it starts with plain ASCII. Bytes that do not decode, and a character that the
// codec lacks, are WEFT_ERR_ENCODING with their offset.
// -------------------------------------------------------------------------------------------------

// Decodes bad bytes as U+FFFD, and encodes a character that the codec lacks as `?`.
#define WEFT_CODEC_REPLACE 1

// Leaves both out. It goes wherever WEFT_CODEC_REPLACE does, but not together with it.
#define WEFT_CODEC_SKIP 64

// With WEFT_ERR_ENCODING, still gives the conversion of all that comes before the error's offset.
#define WEFT_CODEC_PARTIAL 128

// This chunk, which may be empty, ends the input.
#define WEFT_CONVERTER_LAST 32

// Appends UTF-8 to `out`, to stand for the input's `bytes` at `offset`. Those are bad if `code_point`
// is -1, and else are that character, which the other codec lacks. `bytes` and `out` are lent for this
// call. WEFT_NONE refuses them, with WEFT_ERR_ENCODING; any other status but WEFT_OK becomes
// WEFT_ERR_CALLBACK.
typedef weft_status (*weft_codec_replacer)(void *user,
                                           weft_slice bytes,
                                           int32_t code_point,
                                           size_t offset,
                                           weft_binary *out);

// Lists the codecs: returns the name of the one at `index`, or NULL past the last. A name lives
// for ever. The order may differ between versions.
const char *weft_codec_name(size_t index);

// Gives the listed name of the codec that `label` selects, such as "shift_jis" for "CP932".
weft_status weft_codec_lookup(const char *label, const char **name);

// Makes a binary of `string` in `codec`. "utf-16" and "utf-32" are little-endian, with a BOM
// before the first character. `flags`: WEFT_CODEC_REPLACE, WEFT_CODEC_SKIP.
weft_status weft_string_encode(const weft_string *string,
                               const char *codec,
                               uint32_t flags,
                               weft_binary **out);

// Makes a string of `bytes`, which are in `codec`. "utf-16" and "utf-32" follow a BOM, and are
// big-endian without one; to any other named codec a BOM is text, but "utf-8-sig" drops it.
// `flags`: WEFT_CODEC_REPLACE, WEFT_CODEC_SKIP.
weft_status weft_string_decode(weft_slice bytes,
                               const char *codec,
                               uint32_t flags,
                               weft_string **out);

// As weft_string_encode, into `buffer`, and allocating nothing. Where `text` is not UTF-8 it has bad
// bytes. `flags`: WEFT_CODEC_REPLACE, WEFT_CODEC_SKIP, and WEFT_CODEC_PARTIAL, under which `*len` is
// the length of the good part, and WEFT_ERR_BUFFER comes first if that does not fit.
weft_status weft_slice_encode(weft_slice text,
                              const char *codec,
                              uint32_t flags,
                              void *buffer,
                              size_t capacity,
                              size_t *len);

// As weft_string_decode, into `buffer` with no NUL, and allocating nothing. Three bytes for each of
// `bytes` are always enough. `flags` are as for weft_slice_encode.
weft_status weft_slice_decode(weft_slice bytes,
                              const char *codec,
                              uint32_t flags,
                              char *buffer,
                              size_t capacity,
                              size_t *len);

// Makes a converter between two codecs, which it treats as weft_string_decode and
// weft_string_encode do. `flags`: WEFT_CODEC_REPLACE, WEFT_CODEC_SKIP.
weft_status weft_converter_new(const char *from,
                               const char *to,
                               uint32_t flags,
                               weft_converter **out);

// Converts the next chunk, which may be cut anywhere: a partial character waits for its rest.
// `converted` holds until the next call. With WEFT_CONVERTER_LAST in `flags` a partial character
// is bad, the output returns to its initial state, and the converter is ready for another text.
// A chunk that fails is not taken at all; the error's offset counts from the start of the text.
// With WEFT_CODEC_PARTIAL the text before that offset is taken and is in `converted`, and what you
// feed next stands at the offset.
weft_status weft_converter_feed(weft_converter *converter,
                                weft_slice chunk,
                                uint32_t flags,
                                weft_slice *converted);

// As weft_converter_feed, but `replacer` says what stands for bad bytes and lacking characters,
// whatever flags the converter was made with. A replacement that cannot be encoded is refused.
weft_status weft_converter_feed_with(weft_converter *converter,
                                     weft_slice chunk,
                                     weft_codec_replacer replacer,
                                     void *user,
                                     uint32_t flags,
                                     weft_slice *converted);

// Frees a converter.
void weft_converter_free(weft_converter *converter);

// -------------------------------------------------------------------------------------------------
// iconv's calls, on weft's codecs. weft_libc.h gives them their usual names. Their rules are POSIX's
// and not this header's: they set `errno`, and a descriptor is no handle.
// -------------------------------------------------------------------------------------------------

// Makes a descriptor for one thread at a time, or gives `(void *)-1` with EINVAL or ENOMEM. An empty
// name is UTF-8. `//IGNORE` after `to` skips what cannot be converted, and `//TRANSLIT` spells what
// `to` lacks in plainer characters, or as `?`.
void *weft_libc_iconv_open(const char *to,
                           const char *from);

// Converts whole characters, and moves the pointers and counts past them. Returns how many it
// transliterated, or `(size_t)-1` with E2BIG (no room), EILSEQ (bad or lacking, even if skipped),
// EINVAL (the input ends within a character) or EBADF. With no input it returns to the initial
// state, and writes what says so if there is an output.
size_t weft_libc_iconv(void *descriptor,
                       char **input,
                       size_t *input_left,
                       char **output,
                       size_t *output_left);

// Frees a descriptor and returns 0, or -1 with EBADF for NULL and `(void *)-1`.
int weft_libc_iconv_close(void *descriptor);

// -------------------------------------------------------------------------------------------------
// Formatting, as printf: %[position$][flags][width][.precision][length]letter, with the letters
// d i u o x X b B f F e E g G a A s c and %. Numbers come out as glibc prints them in the C
// locale, and integers have 64 bits. %s takes text, bytes or a number, and counts characters.
// Besides C's flags, `,` groups thousands, and `=` makes %s and %c count a terminal's columns.
// The lengths hh, h, w8, w16 and w32 narrow an integer: %w32x of -1 has eight digits.
// A bad specifier is WEFT_ERR_SYNTAX, a value of the wrong kind WEFT_ERR_TYPE, and a missing one
// WEFT_ERR_ARGUMENT. Extra values are ignored.
// -------------------------------------------------------------------------------------------------

// Formats into a new string. WEFT_ERR_ENCODING if the result is not UTF-8.
weft_status weft_format(weft_slice format, const weft_value *args, size_t count, weft_string **out);

// Formats into your buffer without allocating. As with snprintf, the text ends in a NUL unless
// `capacity` is 0, and `*len` leaves the NUL out. Text that does not fit is cut between
// characters, with WEFT_ERR_BUFFER and its whole length in `*len`. Any other error leaves an
// empty C string.
weft_status weft_format_into(weft_slice format,
                             const weft_value *args,
                             size_t count,
                             char *buffer,
                             size_t capacity,
                             size_t *len);

// Formats onto the end of a binary.
weft_status weft_binary_format(weft_binary *binary,
                               weft_slice format,
                               const weft_value *args,
                               size_t count);

// Formats to C's `stdout` in one write, so the text keeps its place among your own output.
// Nothing is written unless the whole format succeeds. WEFT_ERR_IO if `stdout` refuses it; what
// `stdout` buffers can still fail at its flush.
weft_status weft_format_stdout(weft_slice format, const weft_value *args, size_t count);

// -------------------------------------------------------------------------------------------------
// Regular expressions, in the syntax of POSIX ERE, PCRE and Oniguruma, or by a flag exactly in one
// of those dialects. The leftmost match wins, and then the first alternative; in POSIX's dialects,
// the longest. Offsets are in bytes. A subject need not be valid UTF-8: a bad byte matches no
// character. A search takes linear time unless the pattern has what WEFT_REGEX_LINEAR refuses,
// or groups inside a look-around. It then gives WEFT_ERR_LIMIT if it goes past
// WEFT_LIMIT_REGEX_BACKTRACK.
// -------------------------------------------------------------------------------------------------

// Compiling: ignores case, by simple folding. Like `(?i)`.
#define WEFT_REGEX_ICASE 1

// Compiling: `^` and `$` see lines, which end in LF, CRLF or CR. Like `(?m)`.
#define WEFT_REGEX_MULTILINE 2

// Compiling: `.` matches a line end too. Like `(?s)`.
#define WEFT_REGEX_DOTALL 4

// Compiling: white space and `#` comments in the pattern are ignored. Like `(?x)`.
#define WEFT_REGEX_EXTENDED 8

// Compiling: pattern and subject are bytes, not UTF-8. Classes and case are ASCII.
#define WEFT_REGEX_BYTES 16

// Compiling: refuses what may take more than linear time, with WEFT_ERR_SYNTAX: back-references,
// conditions on groups, and calls of groups. For patterns that you do not trust.
#define WEFT_REGEX_LINEAR 32

// Compiling: named classes and word boundaries are ASCII, though the text is UTF-8. Like `(?a)`.
#define WEFT_REGEX_ASCII 64

// Compiling: the pattern means what it does in PCRE2 with UTF and UCP. Give one dialect at most.
#define WEFT_REGEX_PCRE 1024

// Compiling: the pattern means what it does in Oniguruma, as editors' grammars and Ruby use it.
#define WEFT_REGEX_ONIGURUMA 2048

// Compiling: the pattern means what it does in glibc's regcomp with REG_EXTENDED, in a UTF-8
// locale. WEFT_REGEX_MULTILINE is then REG_NEWLINE.
#define WEFT_REGEX_POSIX 4096

// Compiling: as WEFT_REGEX_POSIX, without REG_EXTENDED.
#define WEFT_REGEX_POSIX_BASIC 8192

// Searching: a match must start where the search does.
#define WEFT_REGEX_ANCHORED 256

// Searching: the subject's start is not a line's, so `^` fails there. `\A` does not. Every call
// that takes WEFT_REGEX_ANCHORED takes this and the next.
#define WEFT_REGEX_NOT_BOL 16384

// Searching: the subject's end is not a line's, so `$` fails there. `\z` and `\Z` do not.
#define WEFT_REGEX_NOT_EOL 32768

// Splitting: each match is an item too, between the pieces that it separates.
#define WEFT_REGEX_KEEP_SEPARATORS 65536

// Substituting: the replacement is plain text, backslashes included.
#define WEFT_REGEX_LITERAL 512

// Where a group matched, as byte offsets in the subject. Both are SIZE_MAX if it took no part.
typedef struct weft_span {
    size_t start;
    size_t end;
} weft_span;

// Appends the replacement for `match` to `out`, which holds the result so far. Both are lent for
// this call: free neither. Any status but WEFT_OK ends the substitution with WEFT_ERR_CALLBACK.
typedef weft_status (*weft_regex_replacer)(void *user,
                                           const struct weft_match *match,
                                           weft_binary *out);

// Compiles `pattern`. That is cheap, but a regex gets faster as it is used: keep it. WEFT_ERR_SYNTAX,
// with the offset, for a malformed pattern or a construct that weft lacks. WEFT_ERR_ENCODING if it
// is not UTF-8, unless under WEFT_REGEX_BYTES. WEFT_ERR_LIMIT if it is too big or too deep.
weft_status weft_regex_new(weft_slice pattern,
                           uint32_t flags,
                           weft_regex **out);

// Frees a regex.
void weft_regex_free(weft_regex *regex);

// Returns the number of groups, counting group 0, the whole match.
size_t weft_regex_group_count(const weft_regex *regex);

// Gives a group's name, which lives as long as the regex. WEFT_NONE if it has no name, and
// WEFT_ERR_RANGE if there is no such group.
weft_status weft_regex_group_name(const weft_regex *regex, size_t index, weft_slice *name);

// Gives the index of the first group called `name`, or WEFT_NONE.
weft_status weft_regex_group_index(const weft_regex *regex, weft_slice name, size_t *index);

// Finds the first match at or after the offset `from`, or gives WEFT_NONE. Anchors and look-behind
// see the text before `from`; WEFT_ERR_RANGE if it is past the end. Takes WEFT_REGEX_ANCHORED.
// Fills the first `count` groups: fewer are faster, and (NULL, 0) only asks whether there is a
// match, and stops as soon as it knows. Spans beyond the pattern's groups, and all if nothing
// matches, are SIZE_MAX. Once warm, it allocates nothing.
weft_status weft_regex_find(const weft_regex *regex,
                            weft_slice subject,
                            size_t from,
                            uint32_t flags,
                            weft_span *groups,
                            size_t count);

// Makes a pattern that matches exactly `text`. The flags say how it will be compiled: the dialect,
// and WEFT_REGEX_BYTES. WEFT_ERR_ENCODING if the text is not UTF-8, unless under WEFT_REGEX_BYTES
// in a dialect that can spell any byte, as POSIX's cannot.
weft_status weft_regex_escape(weft_slice text, uint32_t flags, weft_string **out);

// Makes an empty match, for weft_regex_match or weft_iter_next_match to fill. Asking an empty
// match for a group is WEFT_ERR_VALUE.
weft_status weft_match_new(weft_match **out);

// Frees a match.
void weft_match_free(weft_match *match);

// As weft_regex_find, with every group put in `match`. WEFT_NONE leaves it empty.
weft_status weft_regex_match(const weft_regex *regex,
                             weft_slice subject,
                             size_t from,
                             uint32_t flags,
                             weft_match *match);

// Returns the number of groups, counting group 0; or 0 if the match is empty.
size_t weft_match_group_count(const weft_match *match);

// Gives a group's text, which lies in the subject. Group 0 is the whole match. WEFT_NONE if the
// group took no part, and WEFT_ERR_RANGE if there is no such group.
weft_status weft_match_group(const weft_match *match, size_t index, weft_slice *text);

// As weft_match_group, by name. WEFT_ERR_ARGUMENT if no group has that name. If several have, it
// means the first that took part; under WEFT_REGEX_ONIGURUMA, the last.
weft_status weft_match_named(const weft_match *match, weft_slice name, weft_slice *text);

// As weft_match_group, with the group's offsets in place of its text.
weft_status weft_match_span(const weft_match *match, size_t index, weft_span *span);

// Iterates over the matches in `subject`, which the iterator borrows and items lie in unless empty.
// After an empty match the search moves on one character; an empty match may follow one that is not.
// Under WEFT_REGEX_ANCHORED it ends at the first gap between matches, or after an empty one.
weft_status weft_regex_find_all(const weft_regex *regex,
                                weft_slice subject,
                                uint32_t flags,
                                weft_iter **out);

// As weft_regex_find_all, from the offset `from`. Anchors and look-behind see the text before it.
// WEFT_ERR_RANGE if it is past the end.
weft_status weft_regex_find_all_from(const weft_regex *regex,
                                     weft_slice subject,
                                     size_t from,
                                     uint32_t flags,
                                     weft_iter **out);

// As weft_iter_next, with every group of the next match put in `match`. WEFT_ERR_TYPE unless
// weft_regex_find_all made the iterator.
weft_status weft_iter_next_match(weft_iter *iter, weft_match *match);

// Iterates over the pieces of `subject` around its first `count` matches (WEFT_ALL for all), as
// weft_regex_find_all finds them. Empty pieces are kept. The iterator borrows the subject, and
// its items lie there. As values they are WEFT_BYTES if the subject is not UTF-8. With
// WEFT_REGEX_KEEP_SEPARATORS, pieces and matches take turns, and together are the subject.
weft_status weft_regex_split(const weft_regex *regex,
                             weft_slice subject,
                             size_t count,
                             uint32_t flags,
                             weft_iter **out);

// Makes a copy of `subject` with its first `count` matches (WEFT_ALL for all) replaced, as
// weft_regex_find_all finds them. In `replacement`, `\0` to `\9`, `\k<name>` and `\k<12>` stand
// for groups, and `\\` for a backslash; any other escape, or a group that the pattern lacks, is
// WEFT_ERR_SYNTAX. Takes WEFT_REGEX_LITERAL and WEFT_REGEX_ANCHORED. `replaced`, which may be
// NULL, gets the number of matches. WEFT_ERR_ENCODING if the result is not UTF-8.
weft_status weft_regex_substitute(const weft_regex *regex,
                                  weft_slice subject,
                                  weft_slice replacement,
                                  size_t count,
                                  uint32_t flags,
                                  weft_string **out,
                                  size_t *replaced);

// As weft_regex_substitute, into a binary: the result may be any bytes.
weft_status weft_regex_substitute_bytes(const weft_regex *regex,
                                        weft_slice subject,
                                        weft_slice replacement,
                                        size_t count,
                                        uint32_t flags,
                                        weft_binary **out,
                                        size_t *replaced);

// As weft_regex_substitute, with each replacement from `replacer`, which may use the regex and
// even free it. Takes WEFT_REGEX_ANCHORED.
weft_status weft_regex_substitute_with(const weft_regex *regex,
                                       weft_slice subject,
                                       weft_regex_replacer replacer,
                                       void *user,
                                       size_t count,
                                       uint32_t flags,
                                       weft_string **out,
                                       size_t *replaced);

// As weft_regex_substitute_with, into a binary: the result may be any bytes.
weft_status weft_regex_substitute_bytes_with(const weft_regex *regex,
                                             weft_slice subject,
                                             weft_regex_replacer replacer,
                                             void *user,
                                             size_t count,
                                             uint32_t flags,
                                             weft_binary **out,
                                             size_t *replaced);

// Makes a search for weft_pointer_match. Takes WEFT_REGEX_ANCHORED, WEFT_REGEX_NOT_BOL and
// WEFT_REGEX_NOT_EOL. WEFT_ERR_SYNTAX if the pattern may look behind without limit, since nothing
// could then be trimmed.
weft_status weft_search_new(const weft_regex *regex,
                            uint32_t flags,
                            weft_search **out);

// Frees a search.
void weft_search_free(weft_search *search);

// Finds the next match from the pointer on, puts it in `match`, and moves past it. The matches are
// those of weft_regex_find_all on the whole binary, however its bytes arrive. Spans count as
// weft_pointer_index does, and `match` holds its own copy of the texts.
//
// WEFT_NEED_MORE if bytes to come could decide: the pointer is then where a match could still
// begin, so trim before it, append or freeze, and call again. That takes linear time in all. Leave
// the bytes after the pointer as they are meanwhile. WEFT_NONE once no match can come: the pointer
// is then at the end, or stays if the search is anchored. Both leave `match` empty.
//
// The search keeps the few bytes before the pointer that `\b`, `^` and look-behind need. If you
// move the pointer yourself and trim those, it takes them for NULs.
weft_status weft_pointer_match(weft_pointer *pointer,
                               weft_search *search,
                               weft_match *match);

// -------------------------------------------------------------------------------------------------
// Layouts and records: packing values into bytes, and back.
//
// The wire dialect reads like a protocol's table: "type:u4 flags:u4 body:bytes[uleb]".
// - A field is `name:type[count]`, where the name and, on a number, the count are optional.
// - Types: u1 to u64, i1 to i64, uleb, sleb, zigzag, vlq, quic, f16, f32, f64, bytes, text, align.
// - Counts: a number, an earlier field's name, or an integer type as a prefix, each with perhaps
//   `*N` or `/N`, then `+N` or `-N`; `*` for the rest; `until` and a literal.
// - A literal, 0x0d0a or 'RIFF', must be there. A field named `_` is skipped.
// - < and > set the byte order, and {codec} that of later text.
//
// Gura's dialect puts a count before its letter: ">2H 4x {sjis}8s". The letters are b B h H i I l L
// q Q (integers; capitals are unsigned), f d, c, s and x; < > ! = @ set the byte order.
// Tcl's puts it after: "S2 x4 a8", with the letters of Tcl 8.6's `binary`.
// -------------------------------------------------------------------------------------------------

// Gura's `pack`: little-endian at first, and a number that does not fit is an error.
#define WEFT_DIALECT_GURA 0

// Tcl's `binary`: integers wrap, and a counted numeric field takes and gives a WEFT_LIST.
#define WEFT_DIALECT_TCL 1

// Lua 5.4's `string.pack`. Strings unpack as WEFT_BYTES.
#define WEFT_DIALECT_LUA 2

// Python 3.11's `struct`. Strings unpack as WEFT_BYTES, and `?` as the WEFT_UINT 0 or 1.
#define WEFT_DIALECT_PYTHON 3

// Named fields, bit fields, varints, lengths and terminators: big-endian at first, and nothing is
// ever cut.
#define WEFT_DIALECT_WIRE 4

// One field of a layout, for a host that converts its own values.
typedef struct weft_field {
    // Where the field starts in the spec.
    size_t offset;
    // Its count: 1 if it has none, WEFT_ALL for `*` or any other size that varies.
    size_t count;
    // How many values it takes and gives, where a list is one. WEFT_ALL for as many as there are.
    size_t value_count;
    // The kind of those values, or of the list's items. WEFT_NIL if it has none.
    uint32_t kind;
    bool is_list;
    // 0 in the wire dialect.
    char letter;
} weft_field;

// Where a value lies in a struct. Write it as WEFT_MEMBER(type, name).
typedef struct weft_member {
    size_t offset;
    size_t size;
} weft_member;

// Compiles `spec`, in a WEFT_DIALECT_. WEFT_ERR_SYNTAX, with the offset, if it is malformed.
weft_status weft_layout_new(weft_slice spec, uint32_t dialect, weft_layout **out);

// Frees a layout.
void weft_layout_free(weft_layout *layout);

// Gives the number of bytes that the layout covers, or WEFT_NONE if that varies.
weft_status weft_layout_size(const weft_layout *layout, size_t *size);

// Returns the number of fields. Byte order marks and codecs are not fields.
size_t weft_layout_field_count(const weft_layout *layout);

// Describes the field at `index`. WEFT_ERR_RANGE if there is none.
weft_status weft_layout_field(const weft_layout *layout,
                              size_t index,
                              weft_field *field);

// Returns the name of the field at `index`, which lives as long as the layout. It is empty if the
// field has none, or there is no such field.
weft_slice weft_layout_field_name(const weft_layout *layout, size_t index);

// Gives the index among the values of the field called `name`, or WEFT_NONE if no value has it.
weft_status weft_layout_value_index(const weft_layout *layout,
                                    weft_slice name,
                                    size_t *index);

// Makes an empty store for the calls that unpack.
weft_status weft_values_new(weft_values **out);

// Frees the values, and the text, bytes and lists in them.
void weft_values_free(weft_values *values);

// Returns the array of values, never NULL. A NUL follows each slice in it, so text can be used
// as a C string.
const weft_value *weft_values_data(const weft_values *values);

// Returns the number of values.
size_t weft_values_len(const weft_values *values);

// Packs values into a new binary. Too few or too many are WEFT_ERR_ARGUMENT. One that does not
// suit its field is WEFT_ERR_TYPE, _RANGE, _VALUE or _ENCODING, with the field's offset in the spec.
// A field that a later count names is checked against the data, or worked out if it is WEFT_NIL.
weft_status weft_layout_pack(const weft_layout *layout,
                             const weft_value *args,
                             size_t count,
                             weft_binary **out);

// Packs values into your buffer without allocating. After an error the buffer is as it was.
weft_status weft_layout_pack_into(const weft_layout *layout,
                                  const weft_value *args,
                                  size_t count,
                                  void *buffer,
                                  size_t capacity,
                                  size_t *len);

// Packs values onto the end of a binary.
weft_status weft_binary_pack(weft_binary *binary,
                             const weft_layout *layout,
                             const weft_value *args,
                             size_t count);

// Unpacks the start of `data` into `out`; `*used` is where the cursor ended. Short data is
// WEFT_ERR_TRUNCATED, or gives fewer values in Tcl's dialect. A wrong literal or count is
// WEFT_ERR_VALUE, an integer past 64 bits WEFT_ERR_RANGE, and a length past WEFT_LIMIT_RESULT_SIZE
// WEFT_ERR_LIMIT. An error's offset is in `data`.
weft_status weft_layout_unpack(const weft_layout *layout,
                               weft_slice data,
                               weft_values *out,
                               size_t *used);

// Binds a layout to a struct, with one member for each value:
// - for an integer, one of any size that holds it, signed as it is; a varint needs 64 bits
// - for a float, a float or a double that is as wide or wider
// - for a list of fixed length, an array of those
// - for text or bytes of fixed length, an array of their packed bytes
// - for any of these of variable length, a weft_slice of its packed bytes
//
// UTF-8 text is checked, and no codec is converted. WEFT_ERR_ARGUMENT for members of the wrong size
// or number, that overlap, or that lie outside the struct.
weft_status weft_record_new(const weft_layout *layout,
                            const weft_member *members,
                            size_t count,
                            size_t struct_size,
                            weft_record **out);

// Frees a record.
void weft_record_free(weft_record *record);

// Fills the struct `out` from the message at the start of `data`, without allocating; `*used` is
// where it ended. Members that are slices point into `data`. Errors are those of
// weft_layout_unpack, but short data is always WEFT_ERR_TRUNCATED, and they leave the struct as it
// was. Bytes outside the members keep their values, but may be rewritten: no other thread may use
// them meanwhile.
weft_status weft_record_unpack_one(const weft_record *record,
                                   weft_slice data,
                                   void *out,
                                   size_t *used);

// Packs the struct `message` into your buffer, which after an error is as it was. A field that a
// later count names is worked out, whatever its member holds. Errors are those of weft_layout_pack.
weft_status weft_record_pack_one(const weft_record *record,
                                 const void *message,
                                 void *buffer,
                                 size_t capacity,
                                 size_t *len);

// Fills `count` structs from the start of `data` as weft_record_unpack_one would, or fills none.
// WEFT_ERR_ARGUMENT unless the layout has a fixed size.
weft_status weft_record_unpack(const weft_record *record,
                               weft_slice data,
                               void *structs,
                               size_t count);

// Packs `count` structs into your buffer as weft_record_pack_one would, or packs none.
// WEFT_ERR_ARGUMENT unless the layout has a fixed size.
weft_status weft_record_pack(const weft_record *record,
                             const void *structs,
                             size_t count,
                             void *buffer,
                             size_t capacity,
                             size_t *len);

// -------------------------------------------------------------------------------------------------
// Binaries and pointers: bytes that grow at the end and are trimmed from the start, and places in
// them. Positions and counts are in bytes.
//
// An object in a binary takes no bytes, and ends the data for every call that does not say
// otherwise: "abc", an object and "def" have the length 3. A change to a frozen or constant binary
// is WEFT_ERR_FROZEN. Using a pointer whose place was trimmed is WEFT_ERR_RANGE, and using one
// with another binary is WEFT_ERR_ARGUMENT.
// -------------------------------------------------------------------------------------------------

// Byte order: the least significant byte first.
#define WEFT_ORDER_LITTLE 0

// Byte order: the most significant byte first, as on the network.
#define WEFT_ORDER_BIG 1

// Byte order: this machine's.
#define WEFT_ORDER_HOST 2

// Dump hex digits in upper case.
#define WEFT_BINARY_UPPER_HEX 1

// Strip only the left side.
#define WEFT_BINARY_LEFT 4

// Strip only the right side.
#define WEFT_BINARY_RIGHT 8

// Pack without moving the pointer.
#define WEFT_POINTER_STAY 1

// In place of the type tag that an object must have: any.
#define WEFT_OBJECT_ANY 0

// Frees one of the host's objects. It may call weft, even to use or free the handles of the binary
// that a trim has dropped the object from. Using a binary that is being freed is WEFT_ERR_BUSY.
typedef void (*weft_destructor)(void *object);

// Makes a binary from a copy of `contents`.
weft_status weft_binary_new(weft_slice contents, weft_binary **out);

// Makes a binary from a copy of `contents` that never changes: it counts as frozen, and can be
// neither unfrozen nor trimmed.
weft_status weft_binary_new_constant(weft_slice contents, weft_binary **out);

// Makes a binary of `len` zeros.
weft_status weft_binary_alloc(size_t len, weft_binary **out);

// Frees a binary. Its objects are destroyed, oldest first, once its pointers, iterators and
// streams are freed too.
void weft_binary_free(weft_binary *binary);

// Appends a copy of `bytes`, after any objects, in amortised O(1) a byte.
weft_status weft_binary_append(weft_binary *binary, weft_slice bytes);

// Appends the bytes of `other`, with their marks. WEFT_ERR_VALUE if it is the same binary.
weft_status weft_binary_append_binary(weft_binary *binary, const weft_binary *other);

// Drops the bytes, marks and objects before `up_to`, in amortised O(1) each, and gives back memory
// that is no longer needed. Later pointers keep their places. A frozen binary can be trimmed. A
// place that is already trimmed does nothing, and one past the end drops all that has arrived.
weft_status weft_binary_trim(weft_binary *binary, const weft_pointer *up_to);

// Drops all the bytes and objects, as a trim to the end does, so that the binary can be filled
// again. Pointers' indexes go on counting, and a mark at the very end stays for what comes next.
weft_status weft_binary_clear(weft_binary *binary);

// Says that no more will come: short data is then WEFT_ERR_TRUNCATED, not WEFT_NEED_MORE.
weft_status weft_binary_freeze(weft_binary *binary);

// Lets a binary change again, unless it is constant.
weft_status weft_binary_unfreeze(weft_binary *binary);

// Returns whether the binary is frozen or constant.
bool weft_binary_is_frozen(const weft_binary *binary);

// Returns the bytes, in O(1). They hold until the binary next changes: until a call appends to it,
// packs into it or trims it, or tries to.
weft_slice weft_binary_view(const weft_binary *binary);

// Returns the number of bytes.
size_t weft_binary_len(const weft_binary *binary);

// Returns whether the length is 0.
bool weft_binary_is_empty(const weft_binary *binary);

// Gives the byte at `index`, which counts from the first byte held or, if negative, from the end.
// WEFT_ERR_RANGE if there is none.
weft_status weft_binary_at(const weft_binary *binary, ptrdiff_t index, uint8_t *byte);

// Returns up to `count` bytes from `start`, which counts as an index does and is clamped. They
// hold until the binary next changes.
weft_slice weft_binary_mid(const weft_binary *binary, ptrdiff_t start, size_t count);

// Sets the byte at `index`. WEFT_ERR_RANGE if there is none.
weft_status weft_binary_set(weft_binary *binary, ptrdiff_t index, uint8_t byte);

// Overwrites the bytes from `start` on with `bytes`. WEFT_ERR_RANGE unless they all fit.
weft_status weft_binary_set_range(weft_binary *binary, ptrdiff_t start, weft_slice bytes);

// Returns -1, 0 or 1 as `binary` sorts before, with or after `other`, byte by byte as in memcmp.
int weft_binary_compare(const weft_binary *binary, const weft_binary *other);

// As weft_binary_compare with the opposite sign: -1 if `binary` is the larger.
int weft_binary_compare_descending(const weft_binary *binary,
                                   const weft_binary *other);

// WEFT_OK if the binary holds `needle`, else WEFT_NONE. weft_pointer_find says where.
weft_status weft_binary_contains(const weft_binary *binary, weft_slice needle);

// WEFT_OK if the binary starts with `prefix`, else WEFT_NONE.
weft_status weft_binary_starts_with(const weft_binary *binary, weft_slice prefix);

// Reads the binary as one signed integer in a WEFT_ORDER_. WEFT_ERR_VALUE unless it has 1 to 8
// bytes.
weft_status weft_binary_to_int(const weft_binary *binary, uint32_t order, int64_t *number);

// As weft_binary_to_int, for an unsigned integer.
weft_status weft_binary_to_uint(const weft_binary *binary, uint32_t order, uint64_t *number);

// Makes a hex dump. Each line has 16 bytes in hex, two spaces, the same bytes in ASCII with a dot
// for what is not printable, and a newline. `flags`: WEFT_BINARY_UPPER_HEX.
weft_status weft_binary_dump(const weft_binary *binary, uint32_t flags, weft_string **out);

// Makes a copy of the bytes and their marks. Like every new binary below, it is not frozen, has no
// objects, and counts its indexes from 0.
weft_status weft_binary_copy(const weft_binary *binary, weft_binary **out);

// Makes a binary of the bytes and marks of `binary`, then those of `other`, which may be the same.
weft_status weft_binary_concat(const weft_binary *binary,
                               const weft_binary *other,
                               weft_binary **out);

// Makes a binary of `values`, each as `%s` prints it, with `separator` between them.
weft_status weft_binary_join(weft_slice separator,
                             const weft_value *values,
                             size_t count,
                             weft_binary **out);

// Makes a copy, marks included, with ASCII letters in upper case.
weft_status weft_binary_upper(const weft_binary *binary, weft_binary **out);

// Makes a copy, marks included, with ASCII letters in lower case.
weft_status weft_binary_lower(const weft_binary *binary, weft_binary **out);

// Makes a copy without the bytes of `set` at its ends, or without ASCII white space if `set` is
// empty. The bytes that stay keep their marks. `flags`: WEFT_BINARY_LEFT or WEFT_BINARY_RIGHT for
// one side alone.
weft_status weft_binary_strip(const weft_binary *binary,
                              weft_slice set,
                              uint32_t flags,
                              weft_binary **out);

// Makes a binary of the bytes from `pointer` up to but not including `end`, with their marks.
// WEFT_ERR_RANGE if `end` comes first. Bytes that have not arrived are as for weft_pointer_read.
weft_status weft_pointer_sub(const weft_pointer *pointer,
                             const weft_pointer *end,
                             weft_binary **out);

// Iterates over the bytes: slices of one byte, which hold until the binary next changes, or
// WEFT_UINT values. Like a pointer, the iterator sees later appends, even after WEFT_NONE, and
// gives WEFT_ERR_RANGE if its place is trimmed.
weft_status weft_binary_each(const weft_binary *binary, weft_iter **out);

// Iterates over the pieces between occurrences of `separator`, which it copies. Empty pieces are
// kept, and a binary without the separator is its own only piece. An empty separator splits at
// runs of ASCII white space, and ignores those at the ends. A piece holds until the binary next
// changes. WEFT_ERR_RANGE if the iterator's place is trimmed.
weft_status weft_binary_split(const weft_binary *binary,
                              weft_slice separator,
                              weft_iter **out);

// Gives weft_binary_split's first piece as `head`, and all that follows its separator as `tail`,
// which is empty if there is none. Both hold until the binary next changes.
weft_status weft_binary_split_once(const weft_binary *binary,
                                   weft_slice separator,
                                   weft_slice *head,
                                   weft_slice *tail);

// Makes a pointer at `offset`, which counts from the first byte still held or, if negative, from
// the end. As with weft_pointer_skip, it may lie past objects and past the end.
weft_status weft_pointer_new(weft_binary *binary, int64_t offset, weft_pointer **out);

// Makes a pointer at the same place, which moves on its own.
weft_status weft_pointer_clone(const weft_pointer *pointer, weft_pointer **out);

// Frees a pointer.
void weft_pointer_free(weft_pointer *pointer);

// Returns the number of bytes before the pointer, trimmed ones included.
uint64_t weft_pointer_index(const weft_pointer *pointer);

// Returns whether the pointer's binary is frozen or constant.
bool weft_pointer_is_frozen(const weft_pointer *pointer);

// Moves forward by `bytes`, or with WEFT_NONE stops at the end or an object that comes sooner.
weft_status weft_pointer_advance(weft_pointer *pointer, uint64_t bytes);

// Moves by `bytes`, backward if negative. It passes objects, and passes the end to step over a
// payload that is still arriving. WEFT_ERR_RANGE before the first byte held, or past INT64_MAX.
weft_status weft_pointer_skip(weft_pointer *pointer, int64_t bytes);

// Moves to an index as weft_pointer_index counts it, before any objects there. It goes wherever
// weft_pointer_skip may, and also from a place that was trimmed.
weft_status weft_pointer_seek(weft_pointer *pointer, uint64_t index);

// Moves to the start of the next `needle`, in time linear in its length and the bytes passed. If
// there is none it gives WEFT_NONE, and moves to the first place where a match could still begin
// once more bytes are appended. So all before the pointer can be trimmed, and a search resumed
// after each append stays linear.
weft_status weft_pointer_find(weft_pointer *pointer, weft_slice needle);

// Gives -1, 0 or 1 as `pointer` is before, at or after `other`. The two sides of an object differ.
weft_status weft_pointer_compare(const weft_pointer *pointer,
                                 const weft_pointer *other,
                                 int *order);

// Gives the number of bytes from `pointer` to `other`, on both sides of any objects. It is
// negative if `other` comes first.
weft_status weft_pointer_distance(const weft_pointer *pointer,
                                  const weft_pointer *other,
                                  int64_t *bytes);

// Gives the number of bytes that can be read at the pointer: 0 if it is past the end.
weft_status weft_pointer_remaining(const weft_pointer *pointer, size_t *bytes);

// Gives the next `count` bytes without copying them, and moves past them. They hold until the
// binary next changes. WEFT_ALL takes what is there. If the bytes have not all arrived, or the
// pointer is past the end, it stays with WEFT_NEED_MORE: or with WEFT_ERR_TRUNCATED if none will
// come, as the binary is frozen or an object is in the way. Bound a count that comes from the data
// first: all ones there is WEFT_ALL.
weft_status weft_pointer_read(weft_pointer *pointer, size_t count, weft_slice *bytes);

// As weft_pointer_read, without moving.
weft_status weft_pointer_peek(const weft_pointer *pointer, size_t count, weft_slice *bytes);

// Unpacks at the pointer, and moves it to where the layout's cursor ended. If bytes that the
// layout covers have not arrived, it stays with WEFT_NEED_MORE. If none will come, as the binary
// is frozen or an object is in the way, short data is as for weft_layout_unpack. Gura's and Tcl's
// `*` take what is there, and the wire dialect's waits for such an end. Asking again after each
// append is linear overall. Alignment, Tcl's `@` and `X`, and an error's offset count from the pointer.
weft_status weft_pointer_unpack(weft_pointer *pointer,
                                const weft_layout *layout,
                                weft_values *out);

// As weft_pointer_unpack, without moving.
weft_status weft_pointer_peek_unpack(const weft_pointer *pointer,
                                     const weft_layout *layout,
                                     weft_values *out);

// As weft_pointer_unpack, into the struct `out` as weft_record_unpack_one fills it. Members that are
// slices hold until the binary next changes.
weft_status weft_pointer_unpack_record(weft_pointer *pointer,
                                       const weft_record *record,
                                       void *out);

// Packs values over the bytes at the pointer, and moves past them. The binary grows if they pass
// its end, with zeros up to a pointer that is past it already. WEFT_ERR_RANGE if an object is in
// the way. `flags`: WEFT_POINTER_STAY.
weft_status weft_pointer_pack(weft_pointer *pointer,
                              const weft_layout *layout,
                              const weft_value *args,
                              size_t count,
                              uint32_t flags);

// Puts a mark at the end, where it points to whatever is appended next. A place has one mark or
// none.
weft_status weft_binary_append_mark(weft_binary *binary);

// WEFT_OK if there is a mark at the pointer, else WEFT_NONE.
weft_status weft_pointer_at_mark(const weft_pointer *pointer);

// Moves to the next mark in O(log n), or stays if it is at one. If the end or an object comes
// first it stops there, with WEFT_NONE.
weft_status weft_pointer_next_mark(weft_pointer *pointer);

// Puts `object`, which may be NULL, at the end, under a type `tag` of your choice. `destructor`,
// unless NULL, runs exactly once: after the trim that drops the object, or when the binary goes.
// If this call fails it never runs, and the object is still yours.
weft_status weft_binary_append_object(weft_binary *binary,
                                      void *object,
                                      uint32_t tag,
                                      weft_destructor destructor);

// WEFT_OK if the pointer is at an object of the type `tag`, or of any with WEFT_OBJECT_ANY, else
// WEFT_NONE. `actual_tag`, unless NULL, gets the tag of whatever object is there.
weft_status weft_pointer_at_object(const weft_pointer *pointer,
                                   uint32_t tag,
                                   uint32_t *actual_tag);

// Gives the object at the pointer, which the binary still owns. WEFT_ERR_VALUE if there is none,
// and WEFT_ERR_TYPE unless `tag` is its own or WEFT_OBJECT_ANY.
weft_status weft_pointer_retrieve_object(const weft_pointer *pointer,
                                         uint32_t tag,
                                         void **object);

// Moves to the next object in O(log n), or stays if it is at one. If there is none it stops at the
// end, with WEFT_NONE.
weft_status weft_pointer_next_object(weft_pointer *pointer);

// Moves past the one object at the pointer. WEFT_ERR_VALUE if there is none.
weft_status weft_pointer_skip_object(weft_pointer *pointer);

// -------------------------------------------------------------------------------------------------
// Hex, base64 and uuencode, wrapped and checked as by Tcl 8.6's `binary encode` and `decode`.
// WEFT_ARMOR_CHECKED decodes more safely than that. A bad character is WEFT_ERR_ENCODING, with its offset.
// -------------------------------------------------------------------------------------------------

// Decode with white space allowed anywhere, and nothing else dropped. Prefer this to no flag.
#define WEFT_ARMOR_CHECKED 8

// Decode as Tcl's `-strict` does: each decoder says what that refuses. With WEFT_ARMOR_CHECKED, what
// either refuses is refused.
#define WEFT_ARMOR_STRICT 4

// Base64 with `-` and `_` for `+` and `/`, as in URLs and file names.
#define WEFT_BASE64_URL 16

// Write no `=` after base64. Decoding never needs any, and ignores this flag.
#define WEFT_BASE64_NO_PAD 32

// Fill uuencode's last group to four digits, as the uuencode command does.
#define WEFT_UUENCODE_PAD 2

// Gives two lower-case digits for each byte. `flags` must be 0.
weft_status weft_hex_encode(weft_slice bytes, uint32_t flags, weft_string **out);

// As weft_hex_encode, into `buffer` with no NUL, and allocating nothing.
weft_status weft_slice_encode_hex(weft_slice bytes,
                                  uint32_t flags,
                                  char *buffer,
                                  size_t capacity,
                                  size_t *len);

// Gives the bytes for digits of either case. White space is skipped, or refused under
// WEFT_ARMOR_STRICT. An odd last digit is dropped, or refused under WEFT_ARMOR_CHECKED.
weft_status weft_hex_decode(weft_slice text, uint32_t flags, weft_binary **out);

// As weft_hex_decode, into `buffer`, and allocating nothing.
weft_status weft_slice_decode_hex(weft_slice text,
                                  uint32_t flags,
                                  void *buffer,
                                  size_t capacity,
                                  size_t *len);

// Gives padded base64 in lines of `line_len` characters, or in one if that is 0. `line_end` goes
// between the lines, and not after the last. `flags`: WEFT_BASE64_URL, WEFT_BASE64_NO_PAD.
weft_status weft_base64_encode(weft_slice bytes,
                               size_t line_len,
                               weft_slice line_end,
                               uint32_t flags,
                               weft_string **out);

// As weft_base64_encode, into `buffer` with no NUL, and allocating nothing.
weft_status weft_slice_encode_base64(weft_slice bytes,
                                     size_t line_len,
                                     weft_slice line_end,
                                     uint32_t flags,
                                     char *buffer,
                                     size_t capacity,
                                     size_t *len);

// Gives the bytes for base64, padded or not. It skips whatever is not in the alphabet, a lone last
// character, and all that follows the padding. WEFT_ARMOR_STRICT refuses those, line ends too.
// WEFT_ARMOR_CHECKED skips only white space, reads on after padding, and refuses a last group with
// bits to spare that are set. With WEFT_BASE64_URL, `+` and `/` are digits too unless one of those is given.
weft_status weft_base64_decode(weft_slice text,
                               uint32_t flags,
                               weft_binary **out);

// As weft_base64_decode, into `buffer`, and allocating nothing.
weft_status weft_slice_decode_base64(weft_slice text,
                                     uint32_t flags,
                                     void *buffer,
                                     size_t capacity,
                                     size_t *len);

// Gives the body of a uuencoded file, without `begin` and `end` lines. A line has at most
// `line_len` characters: 5 to 85 (else WEFT_ERR_RANGE), or 0 for the usual 61. `line_end` follows
// each, and is WEFT_ERR_VALUE if it has anything but tabs, CRs, VTs and FFs before its first LF.
// Flags: WEFT_UUENCODE_PAD.
weft_status weft_uuencode(weft_slice bytes,
                          size_t line_len,
                          weft_slice line_end,
                          uint32_t flags,
                          weft_string **out);

// Gives the bytes for the body of a uuencoded file. It skips white space between lines, and any
// stray byte within one. WEFT_ARMOR_STRICT allows only an LF between lines, and gives
// WEFT_ERR_TRUNCATED for a line that ends within a group, as one made without WEFT_UUENCODE_PAD can.
// WEFT_ARMOR_CHECKED refuses stray bytes, and restores spaces that a mailer took from a line's end.
weft_status weft_uudecode(weft_slice text,
                          uint32_t flags,
                          weft_binary **out);

// -------------------------------------------------------------------------------------------------
// Streams: bytes and text over a path, a FILE, a string, a binary or your callbacks.
//
// Text goes through the stream's codec, and is UTF-8 on your side. Raw bytes are not converted,
// and the two can be mixed: a raw read goes on at the first byte not yet decoded. Reading text
// drops a leading BOM, if the codec is NULL or the BOM's own.
//
// A read gives WEFT_NONE at the end, and WEFT_NEED_MORE if the source has nothing yet: what it did
// have is kept for the next read. A slice that a read gives holds until the next read.
//
// A write is taken whole or not at all. WEFT_NEED_MORE means that the destination would block:
// repeat the call. After WEFT_ERR_IO or WEFT_ERR_CALLBACK every write and flush fails, and so does
// the close. Using a closed stream, or one open only the other way, is WEFT_ERR_ARGUMENT.
// -------------------------------------------------------------------------------------------------

// For weft_stream_standard: standard input.
#define WEFT_STREAM_STDIN 0

// For weft_stream_standard: standard output.
#define WEFT_STREAM_STDOUT 1

// For weft_stream_standard: standard error.
#define WEFT_STREAM_STDERR 2

// The end of an unfrozen binary is WEFT_NEED_MORE, not the end of the stream.
#define WEFT_STREAM_FOLLOW 2

// Read the bytes that have arrived, and wait only if there are none.
#define WEFT_STREAM_PARTIAL 4

// A CR that no LF follows ends a line too.
#define WEFT_STREAM_LONE_CR 8

// Give a line without its line end.
#define WEFT_STREAM_CHOP 16

// For weft_stream_seek: count from the start.
#define WEFT_SEEK_START 0

// For weft_stream_seek: count from the next byte to be read or written.
#define WEFT_SEEK_CURRENT 1

// For weft_stream_seek: count from the end.
#define WEFT_SEEK_END 2

// What a stream calls to read and write. Leave NULL those that you do not need. Each may return
// WEFT_NEED_MORE if it would block. A failure becomes WEFT_ERR_CALLBACK, whose message has your
// status and, if you set it, `errno`.
typedef struct weft_stream_callbacks {
    // sizeof(weft_stream_callbacks).
    size_t size;
    // Puts what has arrived in `buffer`, and its length in `*len`. Either WEFT_NONE or a length of
    // 0 is the end.
    weft_status (*read)(void *user, void *buffer, size_t capacity, size_t *len);
    // Takes `bytes`, whose length is in `*len`. To take only some, lower that to 1 or more.
    weft_status (*write)(void *user, weft_slice bytes, size_t *len);
    // Runs when a stream that writes is flushed or closed.
    weft_status (*flush)(void *user);
    // Runs once, when the stream is closed or freed.
    void (*release)(void *user);
} weft_stream_callbacks;

// Opens a file. `mode` is "r", "w", "wx" (which refuses a file that exists) or "a"; as in fopen,
// "b" changes nothing. Writes are buffered until a flush. Appending in "utf-16" or "utf-32" keeps
// the file's byte order. WEFT_ERR_IO, here and later, comes with the path and the system's reason.
// On Windows `path` is UTF-8. `flags`: WEFT_CODEC_REPLACE or _SKIP.
weft_status weft_stream_open(const char *path,
                             const char *mode,
                             const char *codec,
                             uint32_t flags,
                             weft_stream **out);

// Makes a stream that reads and writes through `file`, and never closes it. It takes only the
// bytes that a read needs and passes each write straight on, so you can use `file` between calls.
// Freeing the stream does not touch `file`. `flags`: WEFT_CODEC_REPLACE or _SKIP.
weft_status weft_stream_from_file(FILE *file,
                                  const char *codec,
                                  uint32_t flags,
                                  weft_stream **out);

// As weft_stream_from_file, on C's `stdin`, `stdout` or `stderr`. `which` is WEFT_STREAM_STDIN,
// WEFT_STREAM_STDOUT or WEFT_STREAM_STDERR. On Windows this puts that file in binary mode.
weft_status weft_stream_standard(uint32_t which,
                                 const char *codec,
                                 uint32_t flags,
                                 weft_stream **out);

// Makes a stream that reads a string's UTF-8. `flags`: WEFT_CODEC_REPLACE or _SKIP.
weft_status weft_string_reader(const weft_string *string, uint32_t flags, weft_stream **out);

// Makes a stream that reads a binary from the first byte still held. Like a pointer, it sees what
// is appended or changed later, ends at an object, and gives WEFT_ERR_RANGE once a byte that it
// has yet to take is trimmed. `flags`: WEFT_CODEC_REPLACE or _SKIP, WEFT_STREAM_FOLLOW.
weft_status weft_binary_reader(weft_binary *binary,
                               const char *codec,
                               uint32_t flags,
                               weft_stream **out);

// Makes a stream that appends each write to a binary at once. A write while the binary is frozen
// is WEFT_ERR_FROZEN, and does not stick. `flags`: WEFT_CODEC_REPLACE or _SKIP.
weft_status weft_binary_writer(weft_binary *binary,
                               const char *codec,
                               uint32_t flags,
                               weft_stream **out);

// Flushes a stream and lets go of its file, object or callbacks. It reports any write that failed,
// now or earlier, and closes all the same; only WEFT_NEED_MORE leaves the stream open. Closing
// again does nothing. The handle must still be freed.
weft_status weft_stream_close(weft_stream *stream);

// Frees a stream. One over a path or callbacks is flushed first if it is still open, but only
// weft_stream_close can report a failure.
void weft_stream_free(weft_stream *stream);

// Makes a stream over a copy of `callbacks`, which must have `read`, `write` or both. It reads
// ahead, and passes each write straight on. If this call fails, `release` is not run.
// `flags`: WEFT_CODEC_REPLACE or _SKIP.
weft_status weft_stream_from_callbacks(const weft_stream_callbacks *callbacks,
                                       void *user,
                                       const char *codec,
                                       uint32_t flags,
                                       weft_stream **out);

// Reads `count` raw bytes: fewer only at the end, or with WEFT_STREAM_PARTIAL in `flags`. WEFT_ALL
// reads to the end. WEFT_ERR_LIMIT if that takes more than WEFT_LIMIT_RESULT_SIZE.
weft_status weft_stream_read(weft_stream *stream,
                             size_t count,
                             uint32_t flags,
                             weft_slice *bytes);

// Reads a line as UTF-8, as soon as it has arrived. It ends in LF or CRLF, or at the end of the
// stream. `flags`: WEFT_STREAM_CHOP, WEFT_STREAM_LONE_CR; with the second alone, a line that ends
// in CR waits for the next byte. A line that does not decode is WEFT_ERR_ENCODING, and one longer
// than WEFT_LIMIT_LINE_LENGTH, its end included, is WEFT_ERR_LIMIT. Either message has the line's
// number, and the next call gives the line after it. Once warm, this does not allocate.
weft_status weft_stream_read_line(weft_stream *stream, uint32_t flags, weft_slice *line);

// Reads one character as UTF-8; four of Big5's codes give a letter and its accent together. Bytes
// that do not decode are WEFT_ERR_ENCODING, and are consumed.
weft_status weft_stream_read_char(weft_stream *stream, weft_slice *character);

// Reads all the rest into a new string, which is empty at the end. WEFT_ERR_LIMIT if the rest is
// more than WEFT_LIMIT_RESULT_SIZE. After an error it can still be read in other ways.
weft_status weft_stream_read_text(weft_stream *stream, weft_string **out);

// Returns how many bytes the reads so far have consumed, counting on from where any seek led. A
// binary's reader counts as weft_pointer_index does, so this says how far it can be trimmed.
uint64_t weft_stream_offset(const weft_stream *stream);

// Writes raw bytes.
weft_status weft_stream_write(weft_stream *stream, weft_slice bytes);

// Writes text in the stream's codec. WEFT_ERR_ENCODING if it is not UTF-8, or the codec lacks one
// of its characters. ISO-2022-JP returns to ASCII at the next raw write, flush or close.
weft_status weft_stream_write_text(weft_stream *stream, weft_slice utf8);

// Formats as weft_format does, and writes the text. Bytes that are not UTF-8 pass through to a
// UTF-8 stream, and are WEFT_ERR_ENCODING for any other.
weft_status weft_stream_format(weft_stream *stream,
                               weft_slice format,
                               const weft_value *args,
                               size_t count);

// Passes on all that was written: to the system, or through the FILE's buffer or your `flush`.
weft_status weft_stream_flush(weft_stream *stream);

// Packs as weft_layout_pack does, and writes the bytes raw.
weft_status weft_stream_pack(weft_stream *stream,
                             const weft_layout *layout,
                             const weft_value *args,
                             size_t count);

// Reads the raw bytes that `layout` covers, and no more, and unpacks them; `*` reads to the end.
// WEFT_NONE if no byte is left, and WEFT_ERR_TRUNCATED (in Tcl's dialect, fewer values) if too few
// are. The stream moves to where the cursor ended, and after an error it does not move.
weft_status weft_stream_unpack(weft_stream *stream,
                               const weft_layout *layout,
                               weft_values *out);

// Flushes, moves to `offset` bytes from the WEFT_SEEK_ place `whence`, and gives the new position,
// unless `position` is NULL. It may lie past the end. Files, FILEs and the readers of strings and
// binaries can seek; a binary counts as weft_pointer_index does. Any other stream, a pipe among
// them, gives WEFT_ERR_IO, and a position before the start WEFT_ERR_RANGE: neither harms the stream.
// Text keeps the byte order that it has shown, except that position 0 starts afresh.
weft_status weft_stream_seek(weft_stream *stream,
                             int64_t offset,
                             uint32_t whence,
                             uint64_t *position);

// -------------------------------------------------------------------------------------------------
// The bytes that each kind of handle holds now, for a host's collector.
//
// A handle does not count another that it keeps alive, as a pointer does its binary. The answer is 0
// for NULL, and for a handle that is calling your callback.
// -------------------------------------------------------------------------------------------------

// Returns the bytes that values hold.
size_t weft_values_memory(const weft_values *values);

// Returns the bytes that an iterator holds.
size_t weft_iter_memory(const weft_iter *iter);

// Returns the bytes that a string holds. Indexing may add a sixteenth.
size_t weft_string_memory(const weft_string *string);

// Returns the bytes that a converter holds.
size_t weft_converter_memory(const weft_converter *converter);

// Returns the bytes that a regex holds. Searches may add to them.
size_t weft_regex_memory(const weft_regex *regex);

// Returns the bytes that a match holds.
size_t weft_match_memory(const weft_match *match);

// Returns the bytes that a search holds.
size_t weft_search_memory(const weft_search *search);

// Returns the bytes that a layout holds.
size_t weft_layout_memory(const weft_layout *layout);

// Returns the bytes that a record holds.
size_t weft_record_memory(const weft_record *record);

// Returns the bytes that a binary holds. What its objects point to is not counted.
size_t weft_binary_memory(const weft_binary *binary);

// Returns the bytes that a pointer holds.
size_t weft_pointer_memory(const weft_pointer *pointer);

// Returns the bytes that a stream holds.
size_t weft_stream_memory(const weft_stream *stream);

#ifdef __cplusplus
}
#endif

#include "weft_sugar.h"

#endif
