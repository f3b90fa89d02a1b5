"""A second HIC decoder, written from docs/format.md alone: slow, and meant to be read."""

from .errors import Damaged, TooNew
from .file import File

__all__ = ["Damaged", "File", "TooNew"]
