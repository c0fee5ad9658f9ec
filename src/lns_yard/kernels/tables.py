"""Typed tables of records, which kernels receive as one pointer.

A tuple of arrays is copied word by word at every call between kernels, which costs more than most
kernels do, and makes them slow to compile. A `Tables` object is passed as the address of a small
directory instead. In Python its attributes are the numpy arrays themselves, so kernels also run
uncompiled. Indices are not wrapped around: with NUMBA_BOUNDSCHECK=1 a negative one is an error.

    class Train(Record):
        length: i32

    class Depot(Tables):
        trains: Table[Train]
"""

import functools
import operator
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Protocol, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from lns_yard.kernels.jit import BOUNDS_CHECKED, COMPILED
from lns_yard.kernels.numba_internals import (
    AbstractTemplate,
    AttributeTemplate,
    NativeValue,
    infer_getattr,
    infer_global,
    ir,
    lower_builtin,
    lower_getattr_generic,
    models,
    numba,
    raw_memmove,
    register_model,
    types,
    unbox,
    unliteral,
    unpack_tuple,
)

Cell = TypeVar("Cell")

i8 = Annotated[int, np.int8]
i16 = Annotated[int, np.int16]
i32 = Annotated[int, np.int32]
i64 = Annotated[int, np.int64]
f64 = Annotated[float, np.float64]
flag = Annotated[bool, np.bool_]
i16x2 = Annotated[list[int], np.int16, 2]
i32x2 = Annotated[list[int], np.int32, 2]
f64x2 = Annotated[list[float], np.float64, 2]


class Record:
    """Base of a row type. A subclass only declares fields; rows live in tables."""


class Table(Protocol[Cell]):
    """A table with one index."""

    def __getitem__(self, index: int, /) -> Cell: ...
    def __setitem__(self, index: int, value: Cell, /) -> None: ...
    def __len__(self) -> int: ...


class Grid(Protocol[Cell]):
    """A table with two indices."""

    def __getitem__(self, index: tuple[int, int], /) -> Cell: ...
    def __setitem__(self, index: tuple[int, int], value: Cell, /) -> None: ...
    def __len__(self) -> int: ...


def as_array(table: Table[Any] | Grid[Any]) -> NDArray[Any]:
    """The numpy array that a table is, outside kernels."""
    return cast(NDArray[Any], table)


@functools.cache
def dtype_of(cell: Any) -> np.dtype[Any]:
    """The numpy type of a record class or of a scalar such as `i32`."""
    if get_origin(cell) is Annotated:
        _, scalar, *shape = get_args(cell)
        # Compiled code computes in 64 bits, but numpy scalars keep their width and would overflow.
        widened = np.int64 if not COMPILED and issubclass(scalar, np.integer) else scalar
        return np.dtype((widened, tuple(shape)))
    fields = [(name, dtype_of(kind)) for name, kind in get_type_hints(cell, include_extras=True).items()]
    assert not any(hasattr(np.record, name) for name, _ in fields), f"numpy would hide a field of {cell}"
    return np.dtype((np.record, np.dtype(fields, align=True)), align=True)


def new_table(cell: Any, *shape: int, fill: object = None) -> Any:
    """A table of zeros, or of `fill`."""
    table = np.zeros(shape, dtype_of(cell))
    if fill is not None:
        table[...] = fill
    return table


def table_of(cell: Any, rows: list[dict[str, Any]]) -> Any:
    """A table of records with the given fields; the others are zero."""
    table = new_table(cell, len(rows))
    if rows:
        for name in rows[0]:
            table[name] = [row[name] for row in rows]
    return table


class Tables:
    """Base of a set of tables. A field declared as a bare record is a table of one row, seen as that row."""

    _numba_type_: ClassVar[Any]

    def __init_subclass__(cls) -> None:
        # The name goes into those of compiled functions, and every problem has a `State`.
        cls._numba_type_ = _TablesType(f"{cls.__module__}.{cls.__name__}", tuple(_layout(cls)))

    def __init__(self, **arrays: NDArray[Any]) -> None:
        layout = self._numba_type_.layout
        self.arrays = {name: arrays.pop(name) for name, _, _ in layout}
        assert not arrays, f"undeclared tables: {list(arrays)}"
        self._directory = np.zeros((len(layout), 3), np.int64)
        for row, (name, dtype, axes) in zip(self._directory, layout, strict=True):
            array = self.arrays[name]
            assert array.dtype == dtype and array.ndim == max(axes, 1) and array.flags.c_contiguous, name
            row[:] = array.ctypes.data, len(array), array.shape[-1]
            setattr(self, name, array if axes else array[0])
        self.address = self._directory.ctypes.data


def _layout(tables: type) -> Iterator[tuple[str, np.dtype[Any], int]]:
    for name, kind in get_type_hints(tables, include_extras=True).items():
        if not name.startswith("_"):
            axes = {Table: 1, Grid: 2}.get(get_origin(kind), 0)
            yield name, dtype_of(get_args(kind)[0] if axes else kind), axes


# What follows teaches numba these types. Both are pointers into the directory, whose rows hold a
# table's address, its length and its width.

_WORD = ir.IntType(64)


class _TablesType(types.Type):  # type: ignore[misc]
    def __init__(self, name: str, layout: tuple[tuple[str, np.dtype[Any], int], ...]) -> None:
        self.layout = layout
        super().__init__(name)

    @property
    def key(self) -> tuple[str, object]:
        """A class that is defined again with other fields, as in a notebook, is another type."""
        return self.name, self.layout


class _TableType(types.Type):  # type: ignore[misc]
    def __init__(self, cell: Any, axes: int) -> None:
        self.cell = cell
        self.axes = axes
        super().__init__(f"Table{axes}({cell})")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        return f"Table{self.axes}", (self.cell,)


class _PointerModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


register_model(_TablesType)(_PointerModel)
register_model(_TableType)(_PointerModel)


def _unbox_tables(kind: Any, tables: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(tables, "address")
    pointer = c.builder.bitcast(c.pyapi.long_as_voidptr(address), _WORD.as_pointer())
    c.pyapi.decref(address)
    return NativeValue(pointer)


@functools.cache
def _field(tables: Any, wanted: str) -> tuple[int, Any]:
    for number, (name, dtype, axes) in enumerate(tables.layout):
        if name == wanted:
            cell = numba.from_dtype(dtype)
            return number, _TableType(cell, axes) if axes else cell
    return -1, None


class _FieldTypes(AttributeTemplate):  # type: ignore[misc]
    key = _TablesType

    def generic_resolve(self, tables: Any, name: str) -> Any:
        return _field(tables, name)[1]


def _get_field(context: Any, builder: Any, kind: Any, tables: Any, name: str) -> Any:
    number, field = _field(kind, name)
    row = builder.gep(tables, [_WORD(3 * number)])
    if isinstance(field, _TableType):
        return row
    return builder.inttoptr(_word(builder, row, 0), context.get_value_type(field))


def _word(builder: Any, row: Any, column: int) -> Any:
    """The directory never changes, and saying so lets LLVM keep its words in registers."""
    value = builder.load(builder.gep(row, [_WORD(column)]))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _cell_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (table, index_type), (row, index) = signature.args[:2], arguments[:2]
    pairs = [(index, index_type)]
    if table.axes == 2:
        pairs = list(zip(unpack_tuple(builder, index), index_type, strict=True))
    offset = _WORD(0)
    for axis, (value, kind) in enumerate(pairs, 1):
        position = context.cast(builder, value, kind, types.int64)
        size = _word(builder, row, axis)
        if BOUNDS_CHECKED:
            with builder.if_then(builder.icmp_unsigned(">=", position, size), likely=False):
                where = f"index out of bounds in {builder.function.name}"
                context.call_conv.return_user_exc(builder, IndexError, (where,))
        offset = builder.add(builder.mul(offset, size), position)
    first = builder.inttoptr(_word(builder, row, 0), context.get_data_type(table.cell).as_pointer())
    return builder.gep(first, [offset], inbounds=True)


def _read_cell(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = _cell_address(context, builder, signature, arguments)
    return context.unpack_value(builder, signature.args[0].cell, address)


def _write_cell(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    cell = signature.args[0].cell
    address = _cell_address(context, builder, signature, arguments)
    if isinstance(cell, types.Record):
        raw_memmove(builder, address, arguments[2], _WORD(1), cell.size)
    else:
        context.pack_value(
            builder, cell, context.cast(builder, arguments[2], signature.args[2], cell), address
        )
    return context.get_dummy_value()


def _count_rows(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _word(builder, arguments[0], 1)


class _TableOperation(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, keywords: Any) -> Any:
        table = arguments[0]
        if not isinstance(table, _TableType):
            return None
        result = {len: types.int64, operator.getitem: table.cell, operator.setitem: types.none}[self.key]
        return result(*map(unliteral, arguments))


unbox(_TablesType)(_unbox_tables)
infer_getattr(_FieldTypes)
lower_getattr_generic(_TablesType)(_get_field)
_OPERATIONS: tuple[tuple[Any, int, Any], ...] = (
    (len, 0, _count_rows),
    (operator.getitem, 1, _read_cell),
    (operator.setitem, 2, _write_cell),
)
for _operation, _arity, _lowering in _OPERATIONS:
    infer_global(_operation)(type("_TableOperation", (_TableOperation,), {"key": staticmethod(_operation)}))
    lower_builtin(_operation, _TableType, *[types.Any] * _arity)(_lowering)
