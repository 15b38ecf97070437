import json
import os
import signal
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.support.servers import SCRIPTS


def sstflow(*arguments, cwd, expect=0, program=SCRIPTS / "sstflow", **more):
    """Run the installed command, and check its exit code."""
    done = subprocess.run([program, *map(str, arguments)], cwd=cwd, capture_output=True, text=True, check=False, **more)
    assert done.returncode == expect, done.stderr
    assert "Traceback" not in done.stderr
    return done


@contextmanager
def started(*arguments, cwd, **more):
    """The command in the background. Its output goes to a file, which `.said()` reads."""
    with tempfile.NamedTemporaryFile() as output:
        command = [SCRIPTS / "sstflow", *map(str, arguments)]
        process = subprocess.Popen(command, cwd=cwd, stdout=output, stderr=output, start_new_session=True, **more)
        process.said = Path(output.name).read_text
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def asked(*arguments, cwd, expect=0):
    return json.loads(sstflow(*arguments, "--json", cwd=cwd, expect=expect).stdout)
