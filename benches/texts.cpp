// Prose that scripts/get-texts has fetched. TEXTS in the environment names the set.

#include "bench.hpp"

#include <fstream>
#include <iterator>

const char *name_of(Language language) {
    static const char *const names[] = {"English", "Russian", "Japanese", "Chinese"};
    return names[int(language)];
}

std::string real_file(std::string name, size_t size) {
    for (char &letter : name) letter = char(tolower(letter));
    std::string path = PEERS_DIR "/texts/" + name + ".txt";
    std::ifstream file(path);
    std::string whole(std::istreambuf_iterator<char>(file), {}), text;
    if (whole.empty()) fail("cannot read " + path);
    while (text.size() < size) text += whole;
    return text.substr(0, text.find('\n', size - 1) + 1);
}

static std::string chosen_set() {
    const char *set = getenv("TEXTS");
    return set && *set ? set : "faq";
}

std::string real_text(Language language, size_t size) { return real_file(chosen_set() + "/" + name_of(language), size); }

namespace {

// Lengths vary by a quarter either way.
std::vector<std::string> pieces(const std::string &text, size_t size, size_t count) {
    std::mt19937 random(1);
    auto boundary = [&](size_t at) {
        while ((text[at] & 0xc0) == 0x80) at++;
        return at;
    };
    std::vector<std::string> all;
    while (all.size() < count) {
        size_t start = boundary(random() % (text.size() - 2 * size));
        size_t end = boundary(start + size * 3 / 4 + random() % (size / 2));
        all.push_back(text.substr(start, end - start));
    }
    return all;
}

} // namespace

const std::vector<Sample> &samples() {
    static std::vector<Sample> all;
    if (!all.empty()) return all;
    // The other set shows what was not tuned on, so it has other lengths too.
    bool is_usual = chosen_set() == "faq";
    size_t least = is_usual ? 16 : 40, middle = is_usual ? 100 : 400, kibibytes = is_usual ? 256 : 16;
    for (Language language : {Language::english, Language::russian, Language::japanese}) {
        std::string text = real_text(language, 256 << 10), of = std::string(" of ") + name_of(language);
        all.push_back({std::to_string(least) + " B" + of, language, 16, pieces(text, least, 4000)});
        all.push_back({std::to_string(middle) + " B" + of, language, 100, pieces(text, middle, 2000)});
        all.push_back({std::to_string(kibibytes) + " KiB" + of, language, 256 << 10, {real_text(language, kibibytes << 10)}});
    }
    return all;
}
