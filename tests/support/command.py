import subprocess

from tests.support.servers import SCRIPTS


def sstflow(*arguments, cwd, expect=0, program=SCRIPTS / "sstflow", **more):
    """Run the installed command, and check its exit code."""
    done = subprocess.run([program, *map(str, arguments)], cwd=cwd, capture_output=True, text=True, check=False, **more)
    assert done.returncode == expect, done.stderr
    assert "Traceback" not in done.stderr
    return done
