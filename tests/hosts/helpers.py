"""What the tests of every host need."""
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SIGNATURE = b"\x89HIC\r\n\x1a\n"


def attempt(*command, text=True, timeout=120, **options):
    """Run a program and return its result, whatever its exit code."""
    return subprocess.run([str(word) for word in command], capture_output=True, text=text,
                          timeout=timeout, **options)


def run(*command, **options):
    """Run a program that must succeed, and return what it printed."""
    result = attempt(*command, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def refusal(*command, **options):
    """Run a program that must fail without crashing, and return its complaint."""
    result = attempt(*command, **options)
    assert 0 < result.returncode < 128, (result.returncode, result.stderr)
    return result.stderr


def is_hic(path):
    with open(path, "rb") as file:
        return file.read(len(SIGNATURE)) == SIGNATURE
