"""Small-area disease rates from BRFSS and the US Census."""

import os
import sys
from functools import partial

from tractwise.aliases import OldNames, old_attribute

sys.meta_path.insert(0, OldNames)
__getattr__ = partial(old_attribute, __name__)

# nutpie compiles with Numba. Without this, PyTensor also calls a C compiler, or warns of none.
# A later flag overrides an earlier one, so the user's own still count.
os.environ["PYTENSOR_FLAGS"] = "cxx=," + os.environ.get("PYTENSOR_FLAGS", "")
