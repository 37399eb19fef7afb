"""Whole vector registers for the compiled kernels. numba has no such type, so this writes LLVM code."""

from typing import Any

from llvmlite import ir
from numba import extending

VECTOR_BYTES = 32
FUSED = ["contract"]  # lets a product and a sum become one instruction
intrinsic: Any = extending.intrinsic  # its own type misses that callers leave out the first argument


class Vectors:
    """Reads and writes an array without gaps. A place is `base + offset`, counted in numbers."""

    def __init__(self, context: Any, builder: Any, kind: Any, array: Any) -> None:
        self.builder, self.data = builder, context.make_array(kind)(context, builder, array).data
        self.size = kind.dtype.bitwidth // 8
        self.lanes = VECTOR_BYTES // self.size
        self.vector = ir.VectorType(context.get_value_type(kind.dtype), self.lanes)

    def load(self, base: Any, offset: int) -> Any:
        return self.builder.load(self._vector_at(base, offset), align=self.size)

    def store(self, value: Any, base: Any, offset: int) -> None:
        self.builder.store(value, self._vector_at(base, offset), align=self.size)

    def spread(self, base: Any, offset: int) -> Any:
        """One number in every lane."""
        value = self.builder.load(self._number_at(base, offset))
        first = self.builder.insert_element(self.vector(None), value, ir.IntType(32)(0))
        return self.builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), self.lanes)(None))

    def _number_at(self, base: Any, offset: int) -> Any:
        return self.builder.gep(self.data, [self.builder.add(base, base.type(offset))])

    def _vector_at(self, base: Any, offset: int) -> Any:
        return self.builder.bitcast(self._number_at(base, offset), self.vector.as_pointer())
