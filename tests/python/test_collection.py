import os
import subprocess
import sys

from manual import ROOT


def collected(hash_seed):
    command = [sys.executable, "-m", "pytest", "--collect-only", "-q", "-p", "no:cacheprovider"]
    environment = os.environ | {"PYTHONHASHSEED": hash_seed}
    output = subprocess.check_output(command, cwd=ROOT, env=environment, text=True)
    return [line for line in output.splitlines() if "::" in line]


def test_the_tests_have_the_same_names_at_another_time_and_in_another_process():
    """Workers that disagree run nothing. A name can hold a clock, as a gzip header does, or follow
    the order of a set, and then they disagree only now and then."""
    first = collected("1")
    assert any(__name__ in name for name in first)
    assert collected("2") == first
