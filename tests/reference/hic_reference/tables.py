"""The tables that stand beside the specification, in docs/format."""

from pathlib import Path

FOLDER = Path(__file__).resolve().parents[3] / "docs" / "format"


def words(name: str) -> list[str]:
    lines = (FOLDER / name).read_text(encoding="ascii").splitlines()
    return [word for line in lines if not line.startswith("#") for word in line.split()]


METADATA_DICTIONARY = bytes.fromhex("".join(words("metadata_dictionary.txt")))
PALETTE_CONTEXTS = [int(word) for word in words("palette_contexts.txt")]
PALETTE_PROBABILITIES = [int(word) for word in words("palette_probabilities.txt")]
BILEVEL_WEIGHTS = [int(word) for word in words("bilevel_weights.txt")]
MIXING_WEIGHTS = words("mixing_weights.txt")
MIXING_ROWS = MIXING_WEIGHTS[:2770]
MIXING_OUTPUTS = [int(word) for word in MIXING_WEIGHTS[2770:]]
