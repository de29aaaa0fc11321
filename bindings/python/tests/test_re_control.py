"""Searches end, stop at Ctrl-C, and let other threads run. Nothing is timed: a failure is a wrong result, or a hang."""

import faulthandler
import random
import signal
import subprocess
import sys
import threading
import unittest

from support import main

import weft.re

# It takes seconds on NOISE, and finds nothing.
SLOW = weft.re.compile("[ab]*a[ab]{2000}[^ab]")
NOISE = "".join(random.Random(1).choices("ab", k=50_000)) * 40


class Linear(unittest.TestCase):
    def test_what_takes_re_for_ever(self):
        for source in "(a+)+b", "(a|aa)*b", "(.*a){12}b", r"(?:\ba+|a)+b", "(?=(a+)+b)", "(a*)*b":
            for subject in "a" * 50_000, "é" + "a" * 50_000:
                self.assertIsNone(weft.re.search(source, subject))

    def test_all_matches_where_each_search_reads_to_the_end(self):
        self.assertEqual(len(weft.re.findall(".*[^A-Z]|[A-Z]", "A" * 200_000)), 200_000)

    def test_a_lexer_on_a_long_text_that_is_not_ascii(self):
        text, token, at, count = "日本語 " * 100_000 + "é" * 3_000_000, weft.re.compile(r"\w+ "), 0, 0
        while match := token.match(text, at, 2_000_000):
            at, count = match.end(), count + 1
        self.assertEqual(count, 100_000)

    def test_back_references_give_up(self):
        self.assertRaisesRegex(RuntimeError, "LIMIT", weft.re.search, r"(a+)+\1\W", "a" * 200)


class Interrupted(unittest.TestCase):
    def interrupt(self, call, handler=signal.default_int_handler):
        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, handler))
        with self.assertRaises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.02)
            call()
            self.fail("the search ended first")

    def test_every_method(self):
        # Left to finish, each would outlast the watchdog.
        endless = NOISE * 50
        for method in SLOW.search, SLOW.match, SLOW.fullmatch, SLOW.findall, SLOW.split, lambda text: SLOW.sub("", text):
            self.interrupt(lambda: method(endless))
        self.interrupt(lambda: next(SLOW.finditer(endless)))
        self.assertEqual(SLOW.search("a" * 2001 + "c").span(), (0, 2002))

    def test_a_handler_may_search(self):
        matches, seen = SLOW.finditer(NOISE * 50), []

        def handler(number, frame):
            seen.append(SLOW.search("a" * 70_000 + "c").end())
            self.assertRaisesRegex(ValueError, "already running", next, matches)
            raise KeyboardInterrupt

        self.interrupt(lambda: next(matches), handler)
        self.assertEqual(seen, [70_001])


class Threads(unittest.TestCase):
    def lets_others_run(self, search):
        """With so long a switch interval, the other thread runs only if the GIL is given up."""
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        gate, ran = threading.Lock(), []
        gate.acquire()
        other = threading.Thread(target=lambda: ran.append(gate.acquire()))
        other.start()
        gate.release()
        for _ in range(5000):
            search()
            if ran:
                break
        result = bool(ran)
        other.join()
        return result

    def test_the_gil_is_released_for_long_work_alone(self):
        word, long = weft.re.compile(r"\d\d"), NOISE[:500_000]
        word.search(long)
        for search in lambda: word.search(long), lambda: word.findall(long), lambda: word.sub("", long), lambda: SLOW.match(NOISE, 0, 8000):
            self.assertTrue(self.lets_others_run(search))
        self.assertFalse(self.lets_others_run(lambda: word.search("ab12")))

    def test_threads_share_a_pattern(self):
        pattern, found = weft.re.compile(r"(\w)(\d+)"), {}

        def work(number):
            found[number] = {item for _ in range(5) for item in pattern.findall(f"é{number} " * 20_000)}

        threads = [threading.Thread(target=work, args=(number,)) for number in range(4)]
        for action in threading.Thread.start, threading.Thread.join:
            for thread in threads:
                action(thread)
        self.assertEqual(found, {number: {("é", str(number))} for number in range(4)})


class OtherThreads(unittest.TestCase):
    PRELUDE = """
import os, random, signal, threading, time
endless = "".join(random.choices("ab", k=50_000)) * 2000
def slow():
    import weft.re
    return weft.re.compile("[ab]*a[ab]{2000}[^ab]").search
def interrupted():
    search = slow()
    signal.signal(signal.SIGALRM, lambda number, frame: 1 / 0)
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    try:
        search(endless)
    except ZeroDivisionError:
        print("stopped", flush=True)
def in_a_thread(work):
    thread = threading.Thread(target=work)
    thread.start()
    thread.join()
"""

    def output(self, script):
        return subprocess.run([sys.executable, "-B", "-c", self.PRELUDE + script], capture_output=True, text=True, check=True, timeout=100).stdout

    def test_python_may_exit_while_a_daemon_searches(self):
        script = """
import weft.re
class Slow:
    def __del__(self, sleep=time.sleep, write=os.write):
        sleep(0.2)
        write(1, b"ended")
weft.slow = Slow()
threading.Thread(target=slow(), args=[endless], daemon=True).start()
time.sleep(0.1)
"""
        self.assertEqual(self.output(script), "ended")

    def test_signals_are_seen_whichever_thread_imported(self):
        self.assertEqual(self.output("in_a_thread(slow)\ninterrupted()"), "stopped\n")

    def test_signals_are_seen_in_the_child_of_a_thread(self):
        script = "import weft.re\nin_a_thread(lambda: os.wait() if os.fork() else os._exit(interrupted() or 0))"
        self.assertEqual(self.output(script), "stopped\n")


if __name__ == "__main__":
    faulthandler.dump_traceback_later(200, exit=True)
    main()
