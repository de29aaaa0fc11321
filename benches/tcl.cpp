// ::weft::binary against the built-in, each in a tclsh of its own.

#include "child.hpp"

#include <algorithm>
#include <cmath>

namespace {

constexpr int rounds = 60;

// `make` gives one of `count` inputs, and `script` is timed on each. Only the ratio is printed,
// since what the children allocate cannot be counted from here.
void row(const std::string &name, int count, const std::string &make, const std::string &script) {
    if (!wanted(name)) return;
    auto side = [&](const char *package) {
        return script_peer("", 0, {"tclsh8.6", SOURCE_DIR "/peers/binary.tcl", package, std::to_string(count), make, script});
    };
    Side weft = side(BUILD_DIR "/bindings/tcl"), built_in = side("");
    double ours = INFINITY, theirs = INFINITY;
    for (int round = 0; round < rounds; round++) {
        ours = std::min(ours, weft.time());
        theirs = std::min(theirs, built_in.time());
    }
    // Last, as checking gives the inputs strings that they would not otherwise have.
    std::string results = weft.transcript();
    if (results.empty() || results != built_in.transcript()) fail(name + ": weft and the built-in disagree");
    report(name, "Tcl's built-in", theirs / ours, 1);
}

} // namespace

BENCH("tcl") {
    const std::string header = "cucuSuSuSucucuSuIuIu";
    row("format one integer", 5000, "below 1000000", "binary format I $input");
    row("format a header", 3000, "several 10 {below 256}", "binary format " + header + " {*}$input");
    row("format text and digits", 3000, "list [bytes [below 40]] [binary encode hex [bytes 8]]", "binary format {a* H16} {*}$input");
    row("format 1000 integers", 100, "several 1000 {below 1000000}", "binary format i* $input");
    row("format 1000 doubles", 100, "several 1000 {expr {rand()}}", "binary format Q* $input");
    row("scan one integer", 5000, "bytes 4", "binary scan $input I a");
    row("scan a header", 3000, "bytes 20", "binary scan $input " + header + " a b c d e f g h i j");
    row("scan by a new format each time", 3000, "list [bytes 600] [below 500] [below 90]",
        "lassign $input d o n; binary scan $d \"@$o S a$n\" a b");
    row("scan 1000 integers", 50, "bytes 4000", "binary scan $input i* a");
    row("scan 1000 bytes to a list", 100, "bytes 1000", "binary scan $input cu* a");
    row("scan 1000 bytes to hex", 300, "bytes 1000", "binary scan $input H* a");
    for (std::string coding : {"hex", "base64", "uuencode"}) {
        for (auto [size, count] : {std::pair{32, 5000}, {16384, 20}}) {
            std::string bytes = "bytes " + std::to_string(size), what = " " + coding + ", " + std::to_string(size) + " bytes";
            row("encode" + what, count, bytes, "binary encode " + coding + " $input");
            row("decode" + what, count, "binary encode " + coding + " [" + bytes + "]", "binary decode " + coding + " $input");
        }
    }
}
