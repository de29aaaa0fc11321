// What the parts of the corpus's program share.

#pragma once

#include "regex_peer.h"

#include <string>
#include <vector>

struct Pattern {
    std::string text;
    uint32_t flags;
};

inline weft_slice slice(const std::string &text) { return weft_bytes(text.data(), text.size()); }

// Prints what compiling them all costs beside the peers, and says whether weft is no worse.
bool compare_costs(const std::vector<Pattern> &patterns);
