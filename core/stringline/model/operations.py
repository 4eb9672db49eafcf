"""A train given as a graph of operations on named resources, as dispatching problems have it."""

from stringline.model.value import Value


class Use(Value, frozen=True, gc=False):
    """A resource, held for the whole operation and for `release` seconds after it."""

    resource: str
    release: int = 0


class Cost(Value, frozen=True, gc=False):
    """Starting at `t >= threshold` costs `rate * (t - threshold) + penalty`."""

    threshold: int = 0
    rate: int = 0
    penalty: int = 0


class Operation(Value, frozen=True, gc=False):
    """A train enters at its first operation, and leaves at its last, which never ends."""

    #: Indexes of later operations.
    successors: tuple[int, ...] = ()
    min_duration: int = 0
    earliest: int = 0
    latest: int | None = None
    uses: tuple[Use, ...] = ()
    costs: tuple[Cost, ...] = ()


class Start(Value, frozen=True, gc=False):
    """The planned start of an operation, which is also the end of the one before."""

    operation: int
    time: int
    #: Orders the events of one second, from 0 to 1000. A train takes a resource at a later tick
    #: than that at which another has left it.
    tick: int = 0
