"""Sets as bits. A mask has 63 bits, so that it is never negative; a larger set is a table of words."""

from collections.abc import Callable
from typing import Any, cast

from lns_yard.kernels.jit import COMPILED, inlined, kernel
from lns_yard.kernels.numba_internals import intrinsic, ir, types
from lns_yard.kernels.tables import Table, i64

WIDTH = 63
EVERY = (1 << WIDTH) - 1


def lowest(mask: int) -> int:
    """The lowest member of a mask that is not empty."""
    return int(mask & -mask).bit_length() - 1


def highest(mask: int) -> int:
    """The highest member of a mask that is not empty."""
    return int(mask).bit_length() - 1


def count(mask: int) -> int:
    """The number of members."""
    return int(mask).bit_count()


def _instruction(emit: Any) -> Any:
    def typer(context: Any, word: Any) -> Any:
        return types.int64(types.int64), lambda _context, builder, _signature, args: emit(builder, args[0])

    return intrinsic(typer)


def wrapping_multiplier(factor: int) -> Callable[[int], int]:
    """Multiplication modulo 2**63. numba's own tells LLVM that it cannot overflow, and LLVM believes it."""
    if not COMPILED:
        return lambda word: int(word) * factor & EVERY
    product = _instruction(
        lambda builder, word: builder.and_(builder.mul(word, word.type(factor)), word.type(EVERY))
    )
    return cast(Callable[[int], int], product)


if COMPILED:
    _NEVER_ZERO = ir.Constant(ir.IntType(1), True)
    lowest = _instruction(lambda builder, mask: builder.cttz(mask, _NEVER_ZERO))
    highest = _instruction(lambda builder, mask: builder.sub(mask.type(63), builder.ctlz(mask, _NEVER_ZERO)))
    count = _instruction(lambda builder, mask: builder.ctpop(mask))


def words_for(members: int) -> int:
    """The length of a table that holds a set of this many possible members."""
    return (members >> 5) + 1


@inlined
def assign(words: Table[i64], member: int, present: bool) -> None:
    """Put a member into a set or take it out."""
    bit = 1 << (member & 31)
    words[member >> 5] = words[member >> 5] | bit if present else words[member >> 5] & ~bit


@kernel
def first_from(words: Table[i64], start: int, stop: int) -> int:
    """The first member from `start` to before `stop`, or -1."""
    while start < stop:
        rest = words[start >> 5] >> (start & 31)
        if rest:
            member = start + lowest(rest)
            return member if member < stop else -1
        start = (start | 31) + 1
    return -1


@kernel
def last_from(words: Table[i64], start: int, stop: int) -> int:
    """The last member from `start` down to above `stop`, or -1."""
    while start > stop:
        rest = words[start >> 5] & ((2 << (start & 31)) - 1)
        if rest:
            member = (start & ~31) + highest(rest)
            return member if member > stop else -1
        start = (start & ~31) - 1
    return -1
