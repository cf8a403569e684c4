"""Reduced models of particle simulations. It needs NumPy, and Java, which does the maths.

    with onlydense.fit("sim/run.pvd", "model.odm") as model:
        frame = model.frame(6.5e-6)
        print(frame.points, frame.arrays["velocity"])
"""

from .console import ModelWarning
from .frames import Arrays, Frame, Particles
from .launcher import find_launcher
from .model import Model, shared_model
from .requests import ModelError, Parameters, Reply, Unmet, parse_parameters
from .workflow import command, fit, measure

__version__ = "0.1.0"

__all__ = [
    "Arrays",
    "Frame",
    "Model",
    "ModelError",
    "ModelWarning",
    "Parameters",
    "Particles",
    "Reply",
    "Unmet",
    "command",
    "find_launcher",
    "fit",
    "measure",
    "parse_parameters",
    "shared_model",
]
