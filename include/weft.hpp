// weft for C++17: a header-only layer over weft.h, whose comments are the reference.
//
// weft_NAME is the class weft::Name, and weft_NAME_VERB its member VERB. Flags are the C constants.
// A failure throws weft::Error. "Not found" and "no more" are an empty std::optional, or false.
// A std::string_view that comes out is borrowed, for as long as weft.h says of its slice. From a
// temporary it comes as a weft::KeptView, which keeps its bytes alive.

#ifndef WEFT_HPP
#define WEFT_HPP

#include "weft/binary.hpp"
#include "weft/codec.hpp"
#include "weft/core.hpp"
#include "weft/format.hpp"
#include "weft/items.hpp"
#include "weft/kept.hpp"
#include "weft/layout.hpp"
#include "weft/pointer.hpp"
#include "weft/record.hpp"
#include "weft/regex.hpp"
#include "weft/slice.hpp"
#include "weft/stream.hpp"
#include "weft/string.hpp"
#include "weft/values.hpp"

#endif
