#include "subjects.hpp"

#include <cctype>
#include <cstring>

namespace {

constexpr size_t LONGEST_SUBJECT = 1000;

std::string encode(unsigned long code, uint32_t flags) {
    if (flags & WEFT_REGEX_BYTES || code < 0x80) return std::string(1, char(code));
    weft_string *string;
    if (weft_string_chr(uint32_t(code), &string) != WEFT_OK) return "";
    std::string text = weft_string_cstr(string);
    weft_string_free(string);
    return text;
}

bool is_continuation(char byte) { return (byte & 0xc0) == 0x80; }

} // namespace

void Subjects::read(const Pattern &next) {
    pattern = next;
    at = group_count = 0;
    random.seed(unsigned(pattern.text.size()));
    root = branches();
    root.number = "0";
    groups.clear();
    note_groups(root);
}

bool Subjects::eat(std::string_view prefix) {
    bool found = at < pattern.text.size() && pattern.text.compare(at, prefix.size(), prefix) == 0;
    at += found ? prefix.size() : 0;
    return found;
}

std::string Subjects::until(char close) {
    size_t start = std::min(at, pattern.text.size()), end = std::min(pattern.text.find(close, start), pattern.text.size());
    at = std::min(end + 1, pattern.text.size());
    return pattern.text.substr(start, end - start);
}

void Subjects::skip_character() {
    at = std::min(at + 1, pattern.text.size());
    while (!(pattern.flags & WEFT_REGEX_BYTES) && is_continuation(pattern.text[at])) at++;
}

void Subjects::skip_bracket() {
    eat("^");
    eat("]");
    while (at < pattern.text.size() && !eat("]")) {
        if (eat("[:")) {
            until(']');
        } else if (pattern.flags & WEFT_REGEX_ONIGURUMA && eat("[")) {
            skip_bracket();
        } else {
            eat("\\");
            skip_character();
        }
    }
}

Subjects::Part Subjects::branches() {
    Part all;
    all.kind = Part::Branches;
    all.parts.emplace_back();
    while (at < pattern.text.size() && !eat(")")) {
        size_t start = at;
        if (eat("|")) {
            all.parts.emplace_back();
        } else if (pattern.flags & WEFT_REGEX_EXTENDED && (eat(" ") || eat("\n") || eat("\t"))) {
            continue;
        } else if (!eat("^") && !eat("$")) {
            Part part = eat("(") ? group() : eat("\\") ? escape() : (eat("[") ? skip_bracket() : skip_character(), atom(start));
            read_repeats(part);
            all.parts.back().parts.push_back(std::move(part));
        }
    }
    return all;
}

Subjects::Part Subjects::group() {
    Part part;
    if (eat("?#") || eat("*")) {
        until(')');
    } else if (eat("?!") || eat("?<!") || eat("?~")) {
        branches();
    } else if (eat("?=")) {
        (part = branches()).looks_ahead = true;
    } else if (eat("?(")) {
        until(')');
        part = branches();
    } else if (eat("?<=") || eat("?>") || eat("?|")) {
        part = branches();
    } else if (bool is_named = eat("?<") || eat("?P<"); is_named || !eat("?")) {
        std::string number = std::to_string(++group_count), name = is_named ? until('>') : number;
        part = branches();
        part.number = number;
        part.name = name;
    } else {
        size_t start = at;
        at = std::min(pattern.text.find_first_of(":)", at), pattern.text.size());
        std::string_view letters = std::string_view(pattern.text).substr(start, at - start);
        if (letters.find('i') < letters.find('-')) pattern.flags |= WEFT_REGEX_ICASE;
        if (letters.find('x') < letters.find('-')) pattern.flags |= WEFT_REGEX_EXTENDED;
        if (!eat(")") && eat(":")) part = branches();
    }
    return part;
}

Subjects::Part Subjects::escape() {
    size_t start = at - 1;
    Part part;
    if (char digit = pattern.text[at]; digit >= '1' && digit <= '9' && size_t(digit - '0') <= group_count) {
        part.kind = Part::Reference;
        part.name = pattern.text.substr(at++, 1);
    } else if (bool is_call = eat("g<"); is_call || eat("k<")) {
        part.kind = is_call ? Part::Call : Part::Reference;
        part.name = until('>');
    } else if (eat("x{") || eat("p{") || eat("P{")) {
        until('}');
    } else {
        int digits = eat("u") ? 4 : eat("x") || std::isdigit(digit & 0xff) ? 2 + (digit != 'x') : 0;
        if (!digits) skip_character();
        while (digits-- && std::isxdigit(pattern.text[at] & 0xff)) at++;
    }
    return part.kind == Part::Sequence ? atom(start) : part;
}

Subjects::Part Subjects::atom(size_t start) {
    Part part;
    part.kind = Part::Atom;
    part.texts = &members(pattern.text.substr(start, at - start));
    return part;
}

void Subjects::read_repeats(Part &part) {
    constexpr size_t SPARE = 3;
    if (eat("*") || eat("+") || eat("?")) {
        part.min = pattern.text[at - 1] == '+';
        part.max = pattern.text[at - 1] == '?' ? 1 : SPARE;
    } else if (pattern.text[at] == '{' && pattern.text[at + 1 + std::strspn(&pattern.text[at + 1], "0123456789,")] == '}') {
        at++;
        std::string counts = until('}');
        size_t comma = counts.find(',');
        part.min = std::strtoul(counts.c_str(), nullptr, 10);
        part.max = comma == counts.npos ? part.min : counts.back() == ',' ? SIZE_MAX : std::stoul(counts.substr(comma + 1));
        part.max = std::max(part.min, std::min(part.max, part.min + SPARE));
    } else {
        return;
    }
    while (eat("?") || eat("+")) continue;
}

void Subjects::note_groups(const Part &part) {
    if (!part.number.empty()) groups[part.number] = groups[part.name] = &part;
    for (const Part &inner : part.parts) note_groups(inner);
}

const Subjects::Texts &Subjects::members(const std::string &atom) {
    auto [entry, is_new] = known_atoms.try_emplace({pattern.flags, atom});
    void *compiled = is_new ? peer.compile(slice(atom), pattern.flags) : nullptr;
    if (!compiled) return entry->second;
    // Candidates: ASCII, a few others, and whatever the atom itself spells.
    Texts candidates;
    for (unsigned long code = '\t'; code < (pattern.flags & WEFT_REGEX_BYTES ? 0x100 : 0x7f); code++) {
        if (code >= ' ' || code <= '\n' || code == '\r') candidates.push_back(encode(code, pattern.flags));
    }
    for (unsigned long code : {0xa0, 0xb2, 0xdf, 0xe9, 0x1c5, 0x301, 0x42f, 0x663, 0x2192, 0x65e5, 0x1f600}) {
        candidates.push_back(encode(code, pattern.flags));
    }
    for (size_t start = 0, end; start < atom.size(); start = end) {
        for (end = start + 1; is_continuation(atom[end]);) end++;
        if (end > start + 1) candidates.push_back(atom.substr(start, end - start));
        if (atom[start] != 'x' && atom[start] != 'u') continue;
        if (auto code = std::strtoul(&atom[end + (atom[end] == '{')], nullptr, 16)) candidates.push_back(encode(code, pattern.flags));
    }
    std::vector<weft_span> spans(peer.group_count(compiled));
    for (const std::string &text : candidates) {
        bool takes_it = peer.find(compiled, slice(text), 0, WEFT_REGEX_ANCHORED, spans.data()) == WEFT_OK && spans[0].end > 0;
        if (takes_it) entry->second.push_back(text);
    }
    peer.release(compiled);
    return entry->second;
}

void Subjects::write(const Part &part, int depth) {
    constexpr int DEEPEST_CALL = 3;
    size_t start = subject.size();
    for (size_t left = part.min + below(part.max - part.min + 1); left > 0 && subject.size() < LONGEST_SUBJECT; left--) {
        size_t pass = subject.size();
        if (part.kind == Part::Branches) write(part.parts[below(part.parts.size())], depth);
        if (part.kind == Part::Reference) subject += captured[part.name];
        if (part.kind == Part::Call && depth < DEEPEST_CALL && groups.count(part.name)) {
            const Part &called = *groups[part.name];
            write(called.parts[below(called.parts.size())], depth + 1);
        }
        if (part.kind == Part::Atom && !part.texts->empty()) {
            subject += (*part.texts)[below(part.texts->size())];
            ahead.clear();
        }
        for (size_t index = 0; part.kind == Part::Sequence && index < part.parts.size(); index++) write(part.parts[index], depth);
        if (!part.number.empty()) captured[part.number] = captured[part.name] = subject.substr(pass);
    }
    if (part.looks_ahead) {
        ahead = subject.substr(start) + ahead;
        subject.resize(start);
    }
}

std::string Subjects::next() {
    static const char *const neighbours[] = {"", "", "", "", "", " ", " ", "\n", "x", "é (", "; 12 "};
    captured.clear();
    ahead.clear();
    subject = below(3) ? "" : neighbours[below(std::size(neighbours))];
    write(root, 0);
    subject += ahead + neighbours[below(std::size(neighbours))];
    if (size_t place = below(subject.size() + 1); !below(6) && !(subject[place] & 0x80)) subject.erase(place, 1);
    return subject;
}
