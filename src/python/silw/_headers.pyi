# The build writes the module itself: see ../describe_library.py.
from typing import Any

ffi: Any
VERSION: str
DECLARATIONS: str
