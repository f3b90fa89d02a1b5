"""The two ways in which a reader turns a file down."""


class Damaged(Exception):
    """The file breaks a rule of the specification."""


class TooNew(Exception):
    """The file needs a version, a feature or a method that this reader lacks."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Damaged(complaint)
