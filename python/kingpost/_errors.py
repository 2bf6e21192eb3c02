"""One exception for each exit code of the program."""


class KingpostError(Exception):
    """The program could not do its work, for example because the disk is full. The other errors derive from this."""


class InputError(KingpostError):
    """The case, one of its files or an argument is wrong. The message names the place and the cause."""


class AnalysisError(KingpostError):
    """An analysis, or a run of a sweep, failed or did not end. With `allow_failure`, what did end can be read."""


class KingpostWarning(UserWarning):
    """A warning of the program."""
