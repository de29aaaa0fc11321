// The Python package against struct, construct and re. peers/python.py has the rows, and runs both sides.

#include "child.hpp"

namespace {

// "time" and "check" are asked of one side of a row.
Side side_of(const std::shared_ptr<Child> &python, std::string name, const std::string &row, const std::string &side) {
    return {std::move(name), 0, [=] { return python->ask("check " + row + " " + side); },
            [=] { return std::stod(python->ask("time " + row + " " + side)); }, false};
}

} // namespace

BENCH("python") {
    auto python = std::make_shared<Child>(
        std::vector<std::string>{"python3", "-B", SOURCE_DIR "/peers/python.py", BUILD_DIR "/bindings/python", PEERS_DIR});
    for (int index = 0, count = std::stoi(python->ask("count")); index < count; index++) {
        std::string row = std::to_string(index), family, against, target, member, operations;
        std::istringstream description(python->ask("describe " + row));
        for (std::string *field : {&family, &against, &target, &member, &operations}) std::getline(description, *field, '\t');
        Family(family, against, std::stod(target), std::stod(target) / 2)
            .add_sides(member, std::stoul(operations), side_of(python, "weft", row, "ours"), side_of(python, against, row, "theirs"));
    }
}
