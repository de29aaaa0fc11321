"""Wire layouts and a buffer for arriving data. See also weft.struct and weft.re."""

from ._weft import Buffer, Layout, Pointer
from ._weft import version as __version__

__all__ = ["Buffer", "Layout", "Pointer", "__version__"]
