"""The library that only reads is complete, and holds no method's encoder."""
import re

from helpers import BUILD, attempt, run

READER, WHOLE = BUILD / ".libs/libhic_reader.so", BUILD / ".libs/libhic.so"


def symbols_in(library, pattern):
    symbols = run("nm", "--defined-only", "--just-symbols", library).split()
    return {name for name in symbols if re.fullmatch(pattern, name)}


def test_it_lacks_no_symbol():
    """The linker lets a shared library leave symbols undefined, so the loader is asked."""
    result = attempt("ldd", "--function-relocs", READER)
    assert result.returncode == 0 and "libhic" not in result.stdout
    assert "undefined symbol" not in result.stdout + result.stderr


def test_it_has_no_encoder_and_no_writer():
    for pattern in (r"hic_\w+_encoder", r"hic_writer_\w+"):
        assert symbols_in(WHOLE, pattern) and not symbols_in(READER, pattern)
