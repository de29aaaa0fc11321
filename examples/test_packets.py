"""Checks packets against tcpdump, on captures that Scapy writes. Its path is the one argument.

Nothing here touches a network: the captures are files, and every address is given.
"""

import contextlib
import os
import random
import re
import shutil
import ssl
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PACKETS = Path(sys.argv.pop(1)).resolve()
TOOLS = PACKETS.parent.parent / "tools"
TCPDUMP = shutil.which("tcpdump", path=os.environ["PATH"] + ":/usr/sbin")
GET = Path(__file__).resolve().parent.parent / "scripts/get-python-package"
if not TCPDUMP or subprocess.run([GET, "scapy", "2.6.1", TOOLS / "scapy"]).returncode:
    print("skipped: it needs tcpdump, and Scapy from pip")
    sys.exit(1 if os.environ.get("CI") == "true" else 77)

# Scapy keeps files of its own, which belong in the build folder.
os.environ.update(XDG_CACHE_HOME=str(TOOLS), XDG_CONFIG_HOME=str(TOOLS))
sys.path.insert(0, str(TOOLS / "scapy"))
from scapy.config import conf  # noqa: E402

conf.route_autoload = conf.route6_autoload = False
from scapy.layers import inet, inet6, l2  # noqa: E402
from scapy.layers.dns import DNS, DNSQR, dns_compress  # noqa: E402
from scapy.utils import PcapWriter  # noqa: E402

MACS = "02:00:00:00:00:01 > 02:00:00:00:00:02"
ETHER = l2.Ether(src=MACS[:17], dst=MACS[20:])
IP = inet.IP(src="192.0.2.1", dst="192.0.2.2")
QUESTION = DNS(qd=[DNSQR(qname="www.example.org")])


def client_hello(name):
    """The first bytes that OpenSSL would send."""
    context, sent = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), ssl.MemoryBIO()
    context.check_hostname = False
    with contextlib.suppress(ssl.SSLWantReadError):
        context.wrap_bio(ssl.MemoryBIO(), sent, server_hostname=name).do_handshake()
    return sent.read()


def some_packet(chance):
    """A frame, and the TLS server name in it."""
    word = lambda: "".join(chance.choices("abcxyz019", k=chance.randint(1, 20)))
    name = ".".join(word() for _ in range(chance.randint(1, 3))) + ".example"
    link = l2.Ether(src="02:" + chance.randbytes(5).hex(":"), dst="06:" + chance.randbytes(5).hex(":"))
    for _ in range(chance.choice([0, 0, 1, 2])):
        link /= l2.Dot1Q(vlan=chance.randrange(4096))
    if chance.random() < 0.5:
        source, target = (".".join(map(str, chance.randbytes(4))) for _ in range(2))
        network = inet.IP(src=source, dst=target, options=[inet.IPOption_NOP()] * chance.choice([0, 4, 40]))
    else:
        source, target = ("2001:" + ":".join(f"{chance.choice([0, 0, 1, 0xABCD]):x}" for _ in range(7)) for _ in range(2))
        network = inet6.IPv6(src=source, dst=target)
        for option in chance.choice([[], [], [inet6.IPv6ExtHdrHopByHop, inet6.IPv6ExtHdrDestOpt]]):
            network /= option()
    port, sequence = chance.randrange(50000, 51000), chance.getrandbits(32)
    tcp = lambda target, flags: inet.TCP(
        sport=port, dport=target, seq=sequence, flags=flags, options=[("MSS", 1460)] * chance.randrange(3)
    )
    dns = dns_compress(DNS(qr=chance.randrange(2), qd=[DNSQR(qname=f"{word()}.{name}") for _ in range(chance.randint(1, 3))]))
    kind = chance.randrange(5)
    transport = [
        lambda: inet.UDP(sport=port, dport=40000) / chance.randbytes(chance.randrange(60)),
        lambda: tcp(40000, chance.randrange(1, 256)) / (b"x" * chance.randrange(1, 60)),
        lambda: inet.UDP(sport=port, dport=53) / bytes(dns),
        lambda: tcp(53, "PA") / (struct.pack(">H", len(dns)) + bytes(dns)),
        lambda: tcp(443, "PA") / client_hello(name),
    ][kind]()
    return bytes(link / network / transport).ljust(60, b"\0"), name if kind == 4 else None


def capture(frames, **options):
    """A frame may be a pair of its bytes and how many of them to keep."""
    with tempfile.NamedTemporaryFile() as file:
        with PcapWriter(file.name, linktype=1, **options) as writer:
            writer.write_header(None)
            for index, frame in enumerate(frames):
                whole, kept = frame if isinstance(frame, tuple) else (bytes(frame), None)
                writer.write_packet(whole[:kept], sec=1700000000 + index, usec=index * 997, wirelen=len(whole))
        return Path(file.name).read_bytes()


def run(data, *arguments):
    done = subprocess.run([PACKETS, *map(str, arguments)], input=data, capture_output=True, timeout=60)
    return done.returncode, done.stdout.decode("ascii").splitlines(), done.stderr.decode()


def tcpdump(data, *options):
    """What it says of each packet, on one line."""
    done = subprocess.run([TCPDUMP, "-r", "-", "-nn", "-tt", "-e", *options], input=data, capture_output=True, check=True)
    return re.sub(r"\n\s+", " ", done.stdout.decode()).splitlines()


def as_listed(brief, full, verbose, server_name):
    """The line for a packet, from tcpdump's three accounts of it."""
    start = re.match(r"\S+ \S+ > [^,]+", full)[0]
    if ends := re.search(r" ([\da-f:]+) > ([\da-f:]+): HBH DSTOPT (\d+) > (\d+): ", full):
        source, target, source_port, target_port = ends.groups()
    else:
        ends = re.search(r" ([\da-f.:]+)\.(\d+) > ([\da-f.:]+)\.(\d+): ", full)
        source, source_port, target, target_port = ends.groups()
    line = f"{start} {'IPv6' if ':' in source else 'IPv4'} {source} > {target}"
    if tcp := re.match(r"Flags \[(\S+)\], seq (\d+)", full[ends.end() :]):
        length = re.search(r"tcp (\d+)", brief)[1]
        line += f" TCP {source_port} > {target_port} flags [{tcp[1]}] seq {tcp[2]} length {length}"
    else:
        line += f" UDP {source_port} > {target_port} length {re.search(r'UDP, length ([0-9]+)', brief)[1]}"
    if target_port == "53":
        line += " DNS " + " ".join(re.findall(r" A\? (\S+\.)", verbose))
    return line + (f" TLS {server_name}" if server_name else "")


class Packets(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        chance = random.Random(1)
        cls.frames, cls.server_names = zip(*(some_packet(chance) for _ in range(80)))

    def lines(self, frames):
        status, lines, message = run(capture(frames))
        self.assertEqual((status, len(lines), message), (0, len(frames), ""))
        return lines

    def test_it_agrees_with_tcpdump_in_either_order_and_for_any_read_size(self):
        for order, is_nano in ("<", False), (">", False), ("<", True), (">", True):
            data = capture(self.frames, endianness=order, nano=is_nano)
            precision = "--time-stamp-precision=" + ("nano" if is_nano else "micro")
            accounts = [tcpdump(data, "-S", precision, *more) for more in (["-q"], [], ["-vv"])]
            expected = [as_listed(*packet) for packet in zip(*accounts, self.server_names, strict=True)]
            for size in 1, 2, 7, 16, 17, 1500, 10**9:
                self.assertEqual(run(data, size), (0, expected, ""))

    def test_what_has_no_ports(self):
        first, second = inet.fragment(IP / inet.UDP(sport=9, dport=53) / QUESTION / bytes(100), 64)[:2]
        ipv6 = inet6.IPv6(src="::1", dst="ff02::")
        for frame, expected in [
            (l2.Ether(src=ETHER.src, dst=ETHER.dst, type=0x88CC) / bytes(50), "type 0x88cc"),
            (ETHER / IP / inet.ICMP(), "IPv4 192.0.2.1 > 192.0.2.2 protocol 1"),
            (ETHER / first, "IPv4 192.0.2.1 > 192.0.2.2 UDP 9 > 53 length 133 DNS www.example.org."),
            (ETHER / second, "IPv4 192.0.2.1 > 192.0.2.2 fragment at 64"),
            (ETHER / ipv6 / inet6.IPv6ExtHdrFragment(offset=3, nh=17) / bytes(8), "IPv6 ::1 > ff02:: fragment at 24"),
        ]:
            self.assertEqual(self.lines([frame]), [f"1700000000.000000 {MACS} {expected}"])

    def test_a_packet_that_the_capture_cut_is_listed_as_far_as_it_goes(self):
        for frame, whole in zip(self.frames[:12], self.lines(self.frames[:12])):
            for line in self.lines([(frame, kept) for kept in range(len(frame))]):
                listed, _ = line[17:].split(" [cut: ")
                self.assertTrue(whole[17:].startswith(listed), line)

    def test_a_malformed_packet_is_reported_and_the_next_is_listed(self):
        udp, tcp, hello = inet.UDP(sport=9, dport=53), inet.TCP(sport=9, dport=443), client_hello("a.example")
        ip = lambda **fields: inet.IP(src=IP.src, dst=IP.dst, **fields)
        header = bytes(QUESTION)[:12]
        cases = [
            (ip(ihl=4) / udp, "[malformed: in the 'options' field"),
            (ip(version=5) / udp, "[malformed: the version is not 4]"),
            (ip(len=19) / udp, "[malformed: a length is less"),
            (ip(len=2000) / udp, "[malformed: a length is more"),
            (IP / inet.UDP(sport=9, dport=9, len=7), "[malformed: a length is less"),
            (IP / inet.TCP(sport=9, dport=9, dataofs=15), "'options' at offset 20 is cut short]"),
            (IP / udp / (header + b"\x3fshort"), "'label' at offset 0 is cut short]"),
            (IP / udp / (header + b"\xc0\x0c"), "goes in a circle]"),
            (IP / udp / (header + b"\xc1\x00"), "[malformed: a name goes on outside"),
            (IP / udp / (header + b"\x80"), "no known kind]"),
            (IP / udp / (header + b"\4\x1b[2J\0\0\1\0\1"), r" DNS \x1b[2J."),
            (IP / tcp / hello.replace(b"\0\x09a.example", b"\0\x0aa.example"), "[malformed: the layout needs"),
            (IP / tcp / hello[:60], " TLS [cut: "),
        ]
        *lines, last = self.lines([ETHER / packet for packet, _ in cases] + [ETHER / IP / udp / QUESTION])
        for line, (_, words) in zip(lines, cases):
            self.assertIn(words, line)
        self.assertTrue(last.endswith(" DNS www.example.org."))
        self.assertTrue(self.lines([ETHER / IP / tcp / client_hello(None)])[0].endswith(" TLS"))

    def test_damaged_frames_get_one_line_each(self):
        chance, damaged = random.Random(2), []
        for frame in map(bytearray, self.frames * 50):
            for _ in range(3):
                frame[chance.randrange(min(len(frame), 250))] = chance.choice([0, 0xC0, 0xFF, chance.randrange(256)])
            damaged.append(bytes(frame))
        self.assertGreater(sum("[malformed: " in line for line in self.lines(damaged)), 200)

    def test_a_cut_file_lists_its_whole_packets_and_fails(self):
        one, two = capture(self.frames[:1]), capture(self.frames[:2])
        for length in len(one) + 1, len(one) + 16, len(two) - 1:
            self.assertEqual(run(two[:length], 5), (1, run(one)[1], "packets: the file ends within a packet\n"))

    def test_other_files_are_refused(self):
        empty = capture([], endianness=">")
        self.assertEqual(run(empty), (0, [], ""))
        for data, words in [
            (b"", "not a pcap file"),
            (b"plain text, and more than a header of it", "not a pcap file"),
            (empty[:-1] + b"\x65", "not a capture of Ethernet"),
            (empty + b"\xff" * 16, "'frame'"),
        ]:
            status, lines, message = run(data)
            self.assertEqual((status, lines), (1, []))
            self.assertIn(words, message)
        self.assertEqual(run(b"", 0)[0], 2)

    def test_a_packet_is_listed_as_it_arrives(self):
        data = capture(self.frames[:1])
        with subprocess.Popen([PACKETS], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            process.stdin.write(data)
            process.stdin.flush()
            self.assertEqual([process.stdout.readline().decode().rstrip("\n")], run(data)[1])
        self.assertEqual(process.returncode, 0)


unittest.main()
