"""Buffers and pointers, on data that arrives in pieces."""

import asyncio
import copy
import random
import socket
import sys
import unittest

from support import disguises, main

from weft import Buffer, Layout, Pointer

FRAME = Layout("kind:u4 flags:u4 topic:text[until 0x0d0a] body:bytes[uleb]")


def frames(rng, count):
    messages = [(rng.randrange(16), 3, "é" * rng.randrange(9), rng.randbytes(rng.choice([0, 5, 300]))) for _ in range(count)]
    return messages, b"".join(FRAME.pack(*message) for message in messages)


class Receiver(asyncio.Protocol):
    def __init__(self, ended=None):
        self.buffer, self.messages, self.ended = Buffer(), [], ended
        self.pointer = self.buffer.pointer()

    def data_received(self, data):
        self.buffer.append(data)
        while (message := self.pointer.unpack(FRAME)) is not None:
            self.messages.append(message)
        self.buffer.trim(self.pointer)

    def connection_lost(self, error):
        self.ended.set_result(error)


class Arriving(unittest.TestCase):
    def test_the_cuts_do_not_matter(self):
        rng = random.Random(1)
        messages, data = frames(rng, 200)
        for size in 1, 7, 1000:
            receiver = Receiver()
            for start in range(0, len(data), size):
                receiver.data_received(data[start : start + size])
                self.assertLess(len(receiver.buffer), 330)
            self.assertEqual((receiver.messages, receiver.pointer.position), (messages, len(data)))

    def test_an_asyncio_protocol(self):
        messages, data = frames(random.Random(2), 3000)

        async def receive():
            loop, (ours, theirs) = asyncio.get_running_loop(), socket.socketpair()
            _, receiver = await loop.create_connection(lambda: Receiver(loop.create_future()), sock=ours)
            with theirs:
                theirs.setblocking(False)
                await loop.sock_sendall(theirs, data)
            self.assertIsNone(await receiver.ended)
            return receiver.messages

        self.assertEqual(asyncio.run(receive()), messages)

    def test_freezing_ends_the_wait(self):
        buffer, rest = Buffer(b"ab"), Layout("bytes[*]")
        pointer = buffer.pointer()
        self.assertEqual((pointer.unpack(rest), pointer.read(3), buffer.frozen), (None, None, False))
        buffer.freeze()
        self.assertRaises(EOFError, pointer.read, 3)
        self.assertRaises(EOFError, pointer.unpack, FRAME)
        self.assertRaises(ValueError, buffer.append, b"c")
        self.assertEqual((pointer.unpack(rest), buffer.frozen), ((b"ab",), True))

    def test_bad_data_leaves_the_pointer(self):
        pointer = Buffer(b"\1x").pointer()
        self.assertRaises(ValueError, pointer.unpack, Layout("u8 'yes'"))
        self.assertEqual(pointer.read(2), b"\1x")


class Pointers(unittest.TestCase):
    def test_reading_and_moving(self):
        buffer = Buffer(b"abcdef")
        pointer = buffer.pointer()
        self.assertEqual((pointer.peek(2), pointer.read(3), pointer.read(0), pointer.remaining), (b"ab", b"abc", b"", 3))
        marks = pointer.copy(), copy.copy(pointer)
        pointer.skip(-1)
        self.assertEqual((pointer.read(1), marks[0].read(2), marks[1].position), (b"c", b"de", 3))
        pointer.skip(5)
        buffer.trim(pointer)
        self.assertEqual((len(buffer), pointer.remaining, pointer.read(1)), (0, 0, None))
        buffer.append(b"ghi")
        self.assertEqual((pointer.read(1), bytes(buffer)), (b"i", b"ghi"))

    def test_a_search_resumes(self):
        buffer = Buffer(b"abc\r")
        pointer = buffer.pointer()
        self.assertEqual((pointer.find(b"\r\n"), pointer.position), (False, 3))
        buffer.append(b"\n")
        self.assertEqual((pointer.find(b"\r\n"), pointer.position), (True, 3))

    def test_any_buffer_is_bytes(self):
        for data in disguises(b"ab"):
            buffer = Buffer(data)
            buffer.append(data)
            self.assertEqual((bytes(buffer), buffer.pointer().find(data)), (b"abab", True))

    def test_the_size_follows_the_bytes(self):
        self.assertGreater(sys.getsizeof(Buffer(bytes(100_000))), 100_000)

    def test_misuse(self):
        buffer = Buffer(b"abc")
        old, pointer = buffer.pointer(), buffer.pointer()
        pointer.skip(2)
        buffer.trim(pointer)
        for call, argument in (old.read, 1), (old.unpack, FRAME), (pointer.skip, -1), (pointer.read, -1), (Buffer().trim, pointer):
            self.assertRaises(ValueError, call, argument)
        for call in Buffer, Pointer, buffer.append, buffer.trim, pointer.read, pointer.skip, pointer.find, pointer.unpack:
            self.assertRaises(TypeError, call, "a")
        self.assertRaises(OverflowError, pointer.read, 2**64 - 1)


if __name__ == "__main__":
    main()
