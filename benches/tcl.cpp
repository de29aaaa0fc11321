// ::weft::binary against the built-in, inside tclsh.

#include "child.hpp"

#include <algorithm>
#include <cmath>

namespace {

constexpr int rounds = 150;

// `make` gives one of `count` inputs, and `script` is timed on each. Only the ratio is printed,
// since what tclsh allocates cannot be counted from here.
void row(const std::string &name, int count, const std::string &make, const std::string &script) {
    if (!wanted(name)) return;
    Child tclsh({"tclsh8.6", SOURCE_DIR "/peers/binary.tcl", BUILD_DIR "/bindings/tcl", std::to_string(count), make, script});
    if (tclsh.ask("agree") != "1") fail(name + ": weft and the built-in disagree");
    double ours = INFINITY, theirs = INFINITY;
    for (int round = 0; round < rounds; round++) {
        ours = std::min(ours, std::stod(tclsh.ask("weft")));
        theirs = std::min(theirs, std::stod(tclsh.ask("built-in")));
    }
    report(name, "Tcl's built-in", theirs / ours, 1);
}

} // namespace

BENCH("tcl") {
    const std::string header = "cucuSuSuSucucuSuIuIu";
    row("format one integer", 2000, "below 1000000", "binary format I $input");
    row("format a header", 1000, "several 10 {below 256}", "binary format " + header + " {*}$input");
    row("format text and digits", 1000, "list [bytes [below 40]] [binary encode hex [bytes 8]]", "binary format {a* H16} {*}$input");
    row("format 1000 integers", 30, "several 1000 {below 1000000}", "binary format i* $input");
    row("format 1000 doubles", 30, "several 1000 {expr {rand()}}", "binary format Q* $input");
    row("scan one integer", 2000, "bytes 4", "binary scan $input I a");
    row("scan a header", 1000, "bytes 20", "binary scan $input " + header + " a b c d e f g h i j");
    row("scan by a new format each time", 1000, "list [bytes 600] [below 500] [below 90]",
        "lassign $input d o n; binary scan $d \"@$o S a$n\" a b");
    row("scan 1000 integers", 30, "bytes 4000", "binary scan $input i* a");
    row("scan 1000 bytes to a list", 30, "bytes 1000", "binary scan $input cu* a");
    row("scan 1000 bytes to hex", 100, "bytes 1000", "binary scan $input H* a");
    for (std::string coding : {"hex", "base64", "uuencode"}) {
        for (auto [size, count] : {std::pair{32, 2000}, {16384, 10}}) {
            std::string bytes = "bytes " + std::to_string(size), what = " " + coding + ", " + std::to_string(size) + " bytes";
            row("encode" + what, count, bytes, "binary encode " + coding + " $input");
            row("decode" + what, count, "binary encode " + coding + " [" + bytes + "]", "binary decode " + coding + " $input");
        }
    }
}
