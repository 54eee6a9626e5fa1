"""The pool, with a real process. Jobs and tests signal each other through files."""

import os
import time
from contextlib import ExitStack

import pytest

import lifetimes_core as lc
from pages.widgets.workers import job as jobs
from pages.widgets.workers import pool as pools
from pages.widgets.workers.pool import BusyError, Pool
from pages.widgets.workers.priority import Priority

PATIENCE = 120


def until(is_so):
    deadline = time.monotonic() + PATIENCE
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def result(job):
    assert job.ended.wait(PATIENCE)
    return job.result()


def work_until(path, reporting=True):
    def work(progress):
        steps = 0
        while not path.exists():
            steps += 1
            if reporting:
                progress(steps, 10**9)
            time.sleep(0.005)
        return os.getpid()

    return work


@pytest.fixture(scope="module")
def pool():
    pool = Pool(1)
    yield pool
    pool.close()


@pytest.fixture
def ask(pool, monkeypatch):
    """Submits a job, and waits for it as a page would until the test ends."""
    monkeypatch.setattr(jobs, "SHORT_SECONDS", PATIENCE)
    until(lambda: [w for w in pool.processes if w.is_ready and not w.jobs])
    with ExitStack() as stack:

        def ask(compute, priority=Priority.ANSWER):
            job = pool.submit(compute, priority)
            stack.enter_context(job.watched())
            return job

        yield ask


def test_work_is_done_in_another_process_and_printing_does_no_harm(ask):
    sample = lc.load_dataset("gehan").sample
    job = ask(lambda _: (print("chatter", flush=True), os.getpid(), lc.fit(sample, "weibull")))
    _, process, fit = result(job)
    assert process != os.getpid()
    assert fit.params == lc.fit(sample, "weibull").params


def test_errors_come_back_as_themselves(ask):
    with pytest.raises(lc.DataError, match="Did you mean 'weibull'"):
        result(ask(lambda _: lc.fit([1, 2, 3], "weibul")))
    with pytest.raises(ZeroDivisionError):
        result(ask(lambda _: 1 / 0))


def test_answers_go_ahead_of_rankings_and_rankings_of_studies(ask, tmp_path):
    first = ask(work_until(tmp_path / "go"))
    later = [ask(lambda _: time.monotonic_ns(), priority) for priority in reversed(Priority)]
    (tmp_path / "go").touch()
    result(first)
    study, ranking, answer = map(result, later)
    assert answer <= ranking <= study


def test_a_running_study_pauses_for_an_answer_and_then_goes_on(ask, tmp_path):
    study = ask(work_until(tmp_path / "study"), Priority.STUDY)
    until(lambda: study.progress)
    answer = ask(work_until(tmp_path / "answer"))
    until(lambda: answer.progress and answer.progress[0] > 1)
    # Were the study running, it would see this and end.
    (tmp_path / "study").touch()
    assert not study.ended.wait(0.3)
    (tmp_path / "answer").touch()
    assert result(answer) == result(study)


def test_a_long_answer_does_not_hold_up_short_ones(ask, tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "SHORT_SECONDS", 0.05)
    slow = ask(work_until(tmp_path / "go", reporting=False))
    assert result(ask(lambda _: 7)) == 7
    assert slow.ending is None
    (tmp_path / "go").touch()


def test_work_that_nobody_waits_for_is_cancelled(pool, ask, tmp_path, monkeypatch):
    process, mark = pool.processes[0].process.pid, tmp_path / "ran"
    running = pool.submit(work_until(tmp_path / "never"), Priority.ANSWER)
    with running.watched():
        waiting = pool.submit(lambda _: mark.touch(), Priority.ANSWER)
        monkeypatch.setattr(pools, "UNWATCHED_SECONDS", 0.05)
        until(lambda: waiting.ending)
        assert running.ending is None
    until(lambda: running.ending)
    monkeypatch.undo()
    assert (waiting.ending, running.ending) == ("cancelled", "cancelled")
    assert result(ask(lambda _: os.getpid())) == process
    assert not mark.exists()


def test_a_full_queue_refuses_more_but_not_what_is_more_urgent(pool, ask, tmp_path, monkeypatch):
    monkeypatch.setattr(pools, "MOST_WAITING", 2)
    held = [ask(work_until(tmp_path / "go"), Priority.RANKING) for _ in range(3)]
    assert [pool.ahead_of(job) for job in held] == [None, 0, 1]
    with pytest.raises(BusyError):
        ask(lambda _: 1, Priority.RANKING)
    assert result(ask(lambda _: 2)) == 2
    monkeypatch.setattr(pools, "MOST_WAITING", 40)
    monkeypatch.setattr(pools, "MOST_BYTES_WAITING", 100)
    with pytest.raises(BusyError):
        ask(lambda _: 1, Priority.STUDY)
    (tmp_path / "go").touch()


def test_a_killed_worker_costs_a_retry(pool, ask, tmp_path):
    job, queued = ask(work_until(tmp_path / "go")), ask(lambda _: "unharmed")
    until(lambda: job.progress)
    killed = pool.processes[0].process
    killed.kill()
    until(lambda: job.workers_lost)
    (tmp_path / "go").touch()
    assert result(job) not in (killed.pid, os.getpid())
    assert result(queued) == "unharmed"


def test_work_that_keeps_killing_its_worker_is_given_up(ask, monkeypatch):
    monkeypatch.setattr(pools, "MOST_ATTEMPTS", 1)
    with pytest.raises(lc.DataError, match="lack of memory"):
        result(ask(lambda _: os._exit(1)))
    assert result(ask(lambda _: os.getpid())) != os.getpid()


def test_cancelled_work_that_never_reports_ends_with_its_process(pool, ask, tmp_path, monkeypatch):
    monkeypatch.setattr(pools, "UNWATCHED_SECONDS", 0.05)
    monkeypatch.setattr(pools, "DEAF_SECONDS", 0.05)
    process = pool.processes[0].process
    job = pool.submit(work_until(tmp_path / "never", reporting=False), Priority.ANSWER)
    until(lambda: job.ending)
    assert job.ending == "cancelled" and process.poll() is not None


def test_a_job_out_of_time_says_so_and_its_process_ends_after_its_neighbour(
    pool, ask, tmp_path, monkeypatch
):
    monkeypatch.setattr(pools, "DEAF_SECONDS", 0.05)
    monkeypatch.setattr(pool, "most_seconds", 0.2)
    worker, study = pool.processes[0], ask(work_until(tmp_path / "go"), Priority.STUDY)
    with pytest.raises(lc.DataError, match=r"stopped after 0\.2 seconds"):
        result(ask(work_until(tmp_path / "never", reporting=False)))
    until(lambda: worker.is_retired and study.seconds_worked > 0.2)
    monkeypatch.setattr(pool, "most_seconds", PATIENCE)
    assert result(ask(lambda _: os.getpid())) != worker.process.pid
    (tmp_path / "go").touch()
    assert (result(study), study.workers_lost) == (worker.process.pid, 0)
    until(lambda: worker not in pool.processes)
    assert len(pool.processes) == 1


def test_long_jobs_that_fill_a_worker_give_up_one_place(ask, tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "SHORT_SECONDS", 0.05)
    monkeypatch.setattr(pools, "CROWDED_SECONDS", 0.1)
    first, *others = [ask(work_until(tmp_path / "go")) for _ in range(4)]
    assert result(ask(lambda _: 7)) == 7
    with pytest.raises(lc.DataError, match="while others wait"):
        result(first)
    (tmp_path / "go").touch()
    assert all(map(result, others))


def test_a_worker_ends_when_its_server_does(pool, ask):
    process = pool.processes[0].process
    process.stdin.close()
    assert process.wait(PATIENCE) == 0


def test_the_server_does_the_work_if_no_process_can_start(monkeypatch, tmp_path, caplog):
    monkeypatch.setattr("sys.executable", str(tmp_path / "missing"))
    pool = Pool(1)
    with (job := pool.submit(lambda _: os.getpid(), Priority.ANSWER)).watched():
        assert result(job) == os.getpid()
    pool.close()
    assert "cannot start" in caplog.text


@pytest.mark.parametrize(("setting", "workers"), [("", 4), ("12", 12), ("0", 0), ("many", 4)])
def test_the_number_of_workers(setting, workers, monkeypatch):
    monkeypatch.setattr(pools, "usable_cores", lambda: 64)
    monkeypatch.setenv("HAZARD_LAB_WORKERS", setting)
    assert pools.wanted_workers() == workers
