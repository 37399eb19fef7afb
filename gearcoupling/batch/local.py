"""Tasks on this machine, in as many processes as its cores and memory allow."""

import statistics
from collections import deque
from collections.abc import Iterator, Sequence
from queue import Empty, SimpleQueue
from typing import Self

from gearcoupling.batch.outcome import Outcome, as_sent, solve_cases
from gearcoupling.batch.tasks import Task, failed
from gearcoupling.runtime.cores import THREAD_VARIABLES, usable_cores
from gearcoupling.runtime.isolation import POLL_SECONDS, Child, Message
from gearcoupling.runtime.memory import memory_available
from gearcoupling.runtime.progress import Progress
from gearcoupling.solve.threads import thread_count

MEMORY_SHARE = 0.9  # of what is free; the rest is left to the parent and the user
_WORKER = "gearcoupling.batch.worker:solve"


def worker_count(needs: Sequence[float], cores: int, memory: float) -> int:
    """One for each core, if there are as many tasks and as many typical ones fit in memory."""
    return max(1, min(cores, len(needs), int(memory / statistics.median(needs)))) if needs else 1


class InlinePool:
    """For tasks that take less time than a worker needs to start."""

    def __init__(self, code: str) -> None:
        self._code = code

    def solve(self, tasks: Sequence[Task], progress: Progress) -> Iterator[tuple[Task, list[Outcome]]]:
        for task in tasks:
            found = solve_cases(task.job, [as_sent(case) for case in task.cases], self._code)
            yield task, [Outcome.from_json(text) for text in found]


class LocalPool:
    """Workers start when they are needed, and are killed when the `with` block ends, however it does."""

    def __init__(self, workers: int) -> None:
        self._size = workers
        threads = max(1, min(usable_cores() // workers, thread_count()))
        self._environment = dict.fromkeys(THREAD_VARIABLES, str(threads))
        self._workers: dict[Child, Task | None] = {}
        self._inbox: SimpleQueue[Message] = SimpleQueue()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            worker.stop()

    def solve(self, tasks: Sequence[Task], progress: Progress) -> Iterator[tuple[Task, list[Outcome]]]:
        waiting, memory = deque(tasks), MEMORY_SHARE * memory_available()
        begun: dict[Task, float] = {}  # the work done in each running task
        retried: set[Task] = set()
        while waiting or begun:
            while waiting and len(begun) < self._size:
                if begun and sum(task.memory for task in (*begun, waiting[0])) > memory:
                    break
                begun[waiting[0]] = 0.0
                self._start(waiting.popleft())
            try:
                worker, kind, content = self._inbox.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            if worker not in self._workers:  # the last word of one that was stopped
                continue
            task = self._workers[worker]
            if kind in ("died", "raised"):
                worker.stop()
                del self._workers[worker]
            if task is None:
                continue
            if kind == "progress":
                stage, done, total = content
                begun[task] = task.work * done / total if total else 0.0
                progress(stage, sum(begun.values()), 0)
                continue
            del begun[task]
            if kind == "returned":
                self._workers[worker] = None
                yield task, [Outcome.from_json(text) for text in content]
            elif task in retried:
                yield task, failed(task, f"its worker died twice: {content}")
            else:
                retried.add(task)
                waiting.append(task)

    def _start(self, task: Task) -> None:
        idle = [worker for worker, busy in self._workers.items() if busy is None]
        worker = idle[0] if idle else Child(_WORKER, self._inbox, self._environment)
        self._workers[worker] = task
        worker.call(task.job, [as_sent(case) for case in task.cases], with_progress=True)
