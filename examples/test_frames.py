"""Runs frames on PNG files that Python's struct and zlib write. Its path is the one argument."""

import random
import resource
import struct
import subprocess
import sys
import unittest
import zlib

FRAMES = sys.argv.pop(1)
SIGNATURE = b"\x89PNG\r\n\x1a\n"


def chunk(kind, payload):
    return struct.pack(">I", len(payload)) + kind + payload + struct.pack(">I", zlib.crc32(kind + payload))


def picture(width=40, height=30):
    """A valid PNG file, and each chunk's end with the line that lists it."""
    noise = random.Random(1)
    pixels = zlib.compress(b"".join(b"\0" + noise.randbytes(3 * width) for _ in range(height)))
    chunks = [
        (b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)),
        (b"tEXt", b"Comment\0IEND is only text here"),
        (b"IDAT", pixels[:1000]),
        (b"IDAT", b""),
        (b"IDAT", pixels[1000:]),
        (b"IEND", b""),
    ]
    data, lines = SIGNATURE, []
    for kind, payload in chunks:
        size = f" {width}x{height}" if kind == b"IHDR" else ""
        line = f"{len(data):10} {kind.decode()} {len(payload):10}{size}\n"
        data += chunk(kind, payload)
        lines.append((len(data), line))
    return data, lines


def run(data, *arguments):
    done = subprocess.run([FRAMES, *map(str, arguments)], input=data, capture_output=True)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


class Frames(unittest.TestCase):
    def test_every_read_size_gives_the_same_list(self):
        data, lines = picture()
        expected = (0, "".join(line for _, line in lines), "")
        self.assertEqual(run(data), expected)
        for size in [*range(1, 40), 1000, 4096, 10**9]:
            self.assertEqual(run(data, size), expected, size)

    def test_a_cut_file_lists_its_whole_chunks_and_fails(self):
        data, lines = picture()
        for length in [*range(8, 100), *range(len(data) - 20, len(data))]:
            for size in (1, 4096):
                status, output, message = run(data[:length], size)
                self.assertEqual((status, output), (1, "".join(line for end, line in lines if end <= length)))
                self.assertIn("cut short", message)

    def test_other_files_are_refused(self):
        for data, words in [
            (b"", "not a PNG"),
            (b"GIF89a and so on", "not a PNG"),
            (SIGNATURE + chunk(b"\x1b[2J", b""), "not four letters, at offset 8"),
            (SIGNATURE + chunk(b"IHDR", b"short"), "wrong length"),
            (SIGNATURE + b"\xff\xff\xff\xffIDAT", "cut short"),
        ]:
            status, output, message = run(data)
            self.assertEqual((status, output), (1, ""))
            self.assertIn(words, message)
        self.assertEqual(run(b"", 0)[0], 2)

    def test_a_chunk_is_listed_as_it_arrives_and_not_held(self):
        data, lines = picture()
        header_end, header_line = lines[0]
        cap = 64 << 20
        with subprocess.Popen(
            [FRAMES],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (cap, cap)),
        ) as process:
            process.stdin.write(data[:header_end])
            process.stdin.flush()
            self.assertEqual(process.stdout.readline().decode(), header_line)
            rest, _ = process.communicate(chunk(b"IDAT", bytes(cap + 1)) + chunk(b"IEND", b""))
        self.assertEqual((process.returncode, rest.split()[1:3]), (0, [b"IDAT", str(cap + 1).encode()]))


unittest.main()
