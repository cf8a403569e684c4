"""The file that ParaView loads as the OnlyDense plugin. The code is in the package `onlydense`.

Load it under Tools > Manage Plugins, then open a .odm file.
"""

import importlib.util
import os
import sys


def _load_package_beside() -> None:
    """ParaView does not search a plugin's folder, and that folder must stay off `sys.path`: after
    pip it is another Python's site-packages, whose NumPy would hide ParaView's own."""
    folder = os.path.dirname(os.path.realpath(__file__))
    file = os.path.join(folder, "onlydense", "__init__.py")
    if not os.path.isfile(file):  # the copy that `view` loads lies inside the installed package
        file = os.path.normpath(os.path.join(folder, os.pardir, os.pardir, "__init__.py"))
    spec = importlib.util.spec_from_file_location("onlydense", file)
    if "onlydense" not in sys.modules and os.path.isfile(file) and spec and spec.loader:
        sys.modules["onlydense"] = importlib.util.module_from_spec(spec)
        try:
            spec.loader.exec_module(sys.modules["onlydense"])
        except BaseException:
            del sys.modules["onlydense"]
            raise


_load_package_beside()

from onlydense import *  # noqa: E402, F401, F403
from onlydense import __version__  # noqa: E402

paraview_plugin_name = "OnlyDense"
paraview_plugin_version = __version__

# ParaView imports this module of its own before it loads a Python plugin.
if "paraview.detail.pythonalgorithm" in sys.modules:
    from onlydense.paraview.coefficients import OnlyDenseCoefficients  # noqa: F401
    from onlydense.paraview.error import OnlyDenseError  # noqa: F401
    from onlydense.paraview.fragments import OnlyDenseFragments  # noqa: F401
    from onlydense.paraview.measure import OnlyDenseMeasure  # noqa: F401
    from onlydense.paraview.reader import OnlyDenseReader  # noqa: F401
    from onlydense.paraview.writer import OnlyDenseWriter  # noqa: F401
