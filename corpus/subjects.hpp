// Makes subjects that a pattern is likely to match. It reads only the pattern's outline, and asks
// the peer what each class or escape takes, so weft has no say in what it is tried on.

#pragma once

#include "corpus.hpp"

#include <map>
#include <random>

class Subjects {
  public:
    explicit Subjects(const regex_peer &peer) : peer(peer) {}

    void read(const Pattern &pattern);
    // Text for the pattern that was read last. Some is spoilt a little, and some has more round it.
    std::string next();

  private:
    using Texts = std::vector<std::string>;

    struct Part {
        enum { Atom, Branches, Sequence, Reference, Call } kind = Sequence;
        std::vector<Part> parts;
        const Texts *texts = nullptr;
        // The group that it is or refers to, by number and by name.
        std::string number, name;
        size_t min = 1, max = 1;
        bool looks_ahead = false;
    };

    bool eat(std::string_view prefix);
    std::string until(char close);
    Part branches();
    Part group();
    Part escape();
    Part atom(size_t start);
    void skip_character();
    void skip_bracket();
    void read_repeats(Part &part);
    void note_groups(const Part &part);
    const Texts &members(const std::string &atom);
    void write(const Part &part, int depth);
    size_t below(size_t bound) { return random() % bound; }

    const regex_peer &peer;
    std::minstd_rand random;
    std::map<std::pair<uint32_t, std::string>, Texts> known_atoms;

    Pattern pattern;
    size_t at = 0, group_count = 0;
    Part root;
    std::map<std::string, const Part *> groups;

    std::map<std::string, std::string> captured;
    // What a look-ahead asked for stays after the subject until other text replaces it.
    std::string subject, ahead;
};
