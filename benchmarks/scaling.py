"""The whole `cvsim run` command, start-up included, on one panel of Table I.

A shared machine's speed can drift by a third within seconds. So the two commands and the bare
kernel take turns, and each command is stopped while it is not its turn.
"""

import contextlib
import os
import signal
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import psutil

from benchmarks.measure import at_least, report, running, seconds_each, simulation

PANEL = {"test": "perron", "T": 100, "k": [0, 2, 5, 8, 11, "min", "f-sig", "t-sig"]}
REPLICATIONS_A_WORKER = 12_000_000
TURN_SECONDS = 10  # a task that spans a stop seems slow, so short turns make the engine shrink them


def bare_rate():
    return 1 / seconds_each({"bare": simulation(102_400, **PANEL)}, rounds=5)["bare"]


def bare_seconds(_):
    job, replications = simulation(153_600, **PANEL)
    began = time.perf_counter()
    job()
    return (time.perf_counter() - began) / replications


@dataclass
class Command:
    process: psutil.Popen
    seconds: float = 0.0

    def signal(self, number):
        if self.process.poll() is None:
            os.killpg(self.process.pid, number)

    def take_turn(self):
        began = time.perf_counter()
        self.signal(signal.SIGCONT)
        while self.process.poll() is None and time.perf_counter() < began + TURN_SECONDS:
            time.sleep(0.05)
        self.signal(signal.SIGSTOP)
        self.seconds += time.perf_counter() - began
        if self.process.returncode:
            raise RuntimeError(f"cvsim exited with {self.process.returncode}")


def start(stack, workers, replications):
    spec = PANEL | {"replications": replications}
    command = Command(stack.enter_context(running(spec, "--workers", workers))[0])
    command.signal(signal.SIGSTOP)
    stack.callback(command.signal, signal.SIGCONT)
    return command


def main():
    bare_seconds(None)  # compiles
    samples = {1: [], 2: []}
    with ProcessPoolExecutor(2) as pool, contextlib.ExitStack() as stack:
        commands = {n: start(stack, n, n * REPLICATIONS_A_WORKER) for n in samples}
        while waiting := [n for n in commands if commands[n].process.poll() is None]:
            for n in waiting:
                commands[n].take_turn()
                samples[n] += pool.map(bare_seconds, range(n))
        empty = start(stack, 2, 16)
        while empty.process.poll() is None:
            empty.take_turn()
    bare = {n: n / statistics.fmean(seconds) for n, seconds in samples.items()}
    engine = {n: n * REPLICATIONS_A_WORKER / command.seconds for n, command in commands.items()}
    for n, command in commands.items():
        report(f"the bare kernel in {n} process(es)", f"{bare[n]:,.0f} /s")
        report(f"{n} worker(s), {command.seconds:.0f} s", f"{engine[n]:,.0f} /s")
    report("of which starting and stopping", f"{empty.seconds:.1f} s")
    at_least("two workers over one", engine[2] / engine[1], 1.8)
    at_least("one worker over the bare kernel", engine[1] / bare[1], 0.9)
    at_least("two workers over the bare kernel in two processes", engine[2] / bare[2], 0.9)
