"""A drop-in for the standard library's struct."""

from struct import error

from ._weft import Struct, calcsize, iter_unpack, pack, pack_into, unpack, unpack_from

__all__ = ["Struct", "calcsize", "error", "iter_unpack", "pack", "pack_into", "unpack", "unpack_from"]
