"""os.fork() beside silw's threads. Each case has a Python of its own, with no other threads."""
import os
import subprocess
import sys


def run(script):
    done = subprocess.run([sys.executable, "-B", "-c", "if True:" + script], text=True, timeout=120,
                          capture_output=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    assert (done.returncode, done.stderr) == (0, "")


def test_no_idle_thread_is_left_at_a_fork():
    run("""
        import os, threading, time, warnings, silw
        warnings.simplefilter("always")
        for _ in range(2):
            assert len(silw.table(d=[3, 5], threads=2).rows) == 2
            if os.fork() == 0:
                os._exit(0)
            assert threading.active_count() == 1
            os.wait()
            for _ in range(100):  # the kernel lists a thread for a moment after its end
                if len(os.listdir("/proc/self/task")) > 1:
                    time.sleep(0.01)
            assert len(os.listdir("/proc/self/task")) == 1""")


def test_a_child_can_search_while_its_parent_does():
    run("""
        import os, signal, threading, warnings, silw
        from silw import _running
        warnings.simplefilter("ignore", DeprecationWarning)  # of a fork beside a busy thread
        search = dict(case="advection", n=600, threads=1, resolution=1e-3)
        alone = silw.growth(**search)
        assert alone.method == "arpack"

        # Holds the parent's search at a report near its end, when it is inside ARPACK's iteration.
        inside, forked, report = threading.Event(), threading.Event(), _running._Meter.report
        reports = []
        _running._Meter.report = lambda *given: reports.append(given)
        silw.growth(**search, progress=float)
        left = len(reports) * 2 // 3

        def hold(*given):
            global left
            left -= 1
            if left == 0:
                inside.set()
                forked.wait()

        _running._Meter.report = hold
        thread = threading.Thread(target=lambda: silw.growth(**search, progress=float))
        thread.start()
        assert inside.wait(60)
        if os.fork() == 0:
            signal.alarm(30)
            os._exit(silw.growth(**search, progress=float).max_gain != alone.max_gain)
        forked.set()
        thread.join()
        assert os.wait()[1] == 0""")
