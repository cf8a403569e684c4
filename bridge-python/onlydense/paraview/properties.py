"""The XML of the property panels. ParaView's Python names a property after its label."""

from typing import Any
from xml.sax.saxutils import escape, quoteattr

#: A panel's rows are fixed before any model is opened, so it has this many and hides the spare.
SLIDERS = range(1, 13)
MENUS = range(1, 5)

_KINDS = {str: "String", int: "Int", bool: "Int", float: "Double"}


def _element(tag: str, inner: str = "", **attributes: object) -> str:
    listed = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items())
    return f"<{tag}{listed}>{inner}</{tag}>"


def _property(label: str, default: Any, text: str, inner: str = "", **more: Any) -> str:
    """A value that the user sets, through the method Set + the label without its spaces."""
    name = label.replace(" ", "")
    if isinstance(default, bool):
        inner += _element("BooleanDomain", name="bool")
    return _element(
        _KINDS[type(default)] + "VectorProperty",
        inner + _element("Documentation", escape(text)),
        name=name,
        label=label,
        command="Set" + name,
        number_of_elements=1,
        default_values=int(default) if isinstance(default, bool) else default,
        **more,
    )


def _information(kind: str, label: str, inner: str = "", **more: Any) -> str:
    """A value that the panel reads, through the method Get + the label without its spaces."""
    name = label.replace(" ", "")
    more.update(name=name, label=label, command="Get" + name, information_only=1)
    return _element(kind + "VectorProperty", inner, **more)


def _text(label: str, inner: str = "") -> str:
    return _information(
        "String", label, inner, number_of_elements=1, default_values="", panel_visibility="default"
    )


def _range(kind: str, inner: str = "", **limits: Any) -> str:
    return _element(kind + "RangeDomain", inner, name="range", **limits)


def _group(label: str, *names: str, hints: str = "") -> str:
    members = "".join(_element("Property", name=name) for name in names)
    return _element("PropertyGroup", members + hints, label=label)


def _only(mode: str, name: str, value: object, inverse: int = 0) -> str:
    """Shows or enables a row while another property has a value, or with `inverse` has not."""
    return _element(
        "PropertyWidgetDecorator",
        type="GenericDecorator",
        mode=mode,
        property=name,
        value=value,
        inverse=inverse,
    )


def _hints(*hints: str) -> str:
    return _element("Hints", "".join(hints))


def _file(label: str, **more: Any) -> str:
    chooser = _element("FileChooser", extensions="odm", file_description="OnlyDense model")
    inner = _element("FileListDomain", name="files") + _hints(chooser)
    return _property(label, "", "The .odm file.", inner, **more)


def _if_parameter(number: int) -> str:
    return _only("visibility", f"Parameter{number}", "", inverse=1)


def _slider(number: int) -> str:
    """A row that names a parameter, and below it a slider over its fitted range."""
    limits = _element("Property", name=f"Range{number}", function="Range")
    return (
        _text(f"Parameter {number}", _hints(_if_parameter(number)))
        + _information("Double", f"Range {number}", number_of_elements=2, default_values="0 1")
        + _property(
            f"Value {number}",
            0.0,
            "The value of the parameter that is named above.",
            _range("Double", _element("RequiredProperties", limits), default_mode="mid")
            + _hints(_if_parameter(number), _only("enabled_state", "UseSliders", 1)),
        )
    )


def _menu(number: int) -> str:
    """A row that names a choice, and below it a menu of its names."""
    shown = _only("visibility", f"ChoiceName{number}", "", inverse=1)
    names = _element("Property", name=f"Choices{number}", function="ArraySelection")
    return (
        _text(f"Choice Name {number}", _hints(shown))
        + _information("String", f"Choices {number}", repeatable=1, panel_visibility="never")
        + _property(
            f"Choice {number}",
            "",
            "The value of the parameter that is named above.",
            _element("StringListDomain", _element("RequiredProperties", names), name="list")
            + _hints(shown, _only("enabled_state", "UseSliders", 1)),
        )
    )


_HOME = _property(
    "OnlyDense Home",
    "",
    "The folder of the onlydense launcher. If empty, ONLYDENSE_HOME and the PATH are tried.",
    panel_visibility="advanced",
)
_TIMES = (
    _property(
        "Forecast End",
        0.0,
        "The last time. 0 adds a quarter of the run's length; a time inside the run adds nothing.",
    )
    + _property(
        "Extrapolate",
        False,
        "Goes on past a first impact, as if the bodies passed through each other.",
    )
    + _property(
        "Frames Per Interval",
        1,
        "Time steps for each interval between the simulation's frames.",
        _range("Int", min=1, max=16),
    )
)
_RUN = _property("Run", 1, "Which fitted run, counted from 1.", _range("Int", min=1)) + _property(
    "Parameters", "", "Predicts a design that was never simulated, as in speed=6400, angle=15."
)
_STUDY = _RUN + _group("Study", "Run", "Parameters")
_STUDY_WITH_SLIDERS = (
    _information("Int", "Run Count", number_of_elements=1, default_values=1)
    + _RUN
    + _property(
        "Use Sliders",
        False,
        "Shows the design that the sliders give. Values typed under Parameters take precedence.",
        _hints(_if_parameter(1)),
    )
    + "".join(map(_slider, SLIDERS))
    + "".join(map(_menu, MENUS))
    + _group(
        "Study",
        "Run",
        "Parameters",
        "UseSliders",
        *(f"{row}{number}" for number in SLIDERS for row in ("Parameter", "Value")),
        *(f"{row}{number}" for number in MENUS for row in ("ChoiceName", "Choice")),
        hints=_hints(_only("visibility", "RunCount", 1, inverse=1)),
    )
)


def _linking(hints: str) -> str:
    return _property(
        "Link Length",
        0.0,
        "Particles closer than this belong together. 0 takes that of onlydense measure.",
        hints,
    ) + _property(
        "Min Particles",
        0,
        "Smaller clusters do not count as fragments. 0 takes that of onlydense measure.",
        _range("Int", min=0) + hints,
    )


_FRAGMENTS = (
    _property("Fragments", False, "Adds the array fragment, which numbers them by falling mass.")
    + _linking(_hints(_only("visibility", "Fragments", 1)))
    + _group("Fragments", "Fragments", "LinkLength", "MinParticles")
)
_MODE_VIEW = (
    _property(
        "Mode",
        0,
        "Shows this mode swinging once as time goes from 0 to 1; 0 shows the run.",
        _range("Int", min=0),
    )
    + _property(
        "Amplitude",
        1.0,
        "At 1 the mode warps the body by a tenth of its diagonal.",
        _range("Double", min=0, max=5),
    )
    + _group("Mode View", "Mode", "Amplitude")
)

READER = (
    _file("File Name", panel_visibility="never")
    + _HOME
    + _information("Double", "TimestepValues", _element("TimeStepsInformationHelper"), repeatable=1)
    + _text("Contents")
    + _STUDY_WITH_SLIDERS
    + _TIMES
    + _property(
        "Number Of Modes", 0, "Uses only this many leading modes; 0 uses all.", _range("Int", min=0)
    )
    + _property(
        "Particle Fraction",
        1.0,
        "The share of the particles to show, for a quick preview.",
        _range("Double", min=0.01, max=1),
    )
    + _FRAGMENTS
    + _MODE_VIEW
)
TABLE = (
    _file("Model File")
    + _HOME
    + _TIMES
    + _property(
        "Number Of Modes",
        6,
        "Lists this many leading modes of each field; 0 lists all.",
        _range("Int", min=0),
    )
    + _STUDY
)
ERROR = (
    _file("Model File")
    + _HOME
    + _property(
        "Compare With",
        0,
        "The model's state at the same time, or the nearest that its basis comes to this frame.",
        _element(
            "EnumerationDomain",
            _element("Entry", value=0, text="Model")
            + _element("Entry", value=1, text="Projection"),
            name="enum",
        ),
    )
    + _property(
        "Id Array",
        "",
        "The array that follows particles between frames. If empty, the model's, or else order.",
    )
    + _STUDY
)


def _job(command: str, example: str, folder: str) -> str:
    """The rows of everything that runs a job on its input."""
    options = f"More options of onlydense {command}, such as {example}."
    scratch = f"Where the time steps are kept meanwhile. If empty, {folder}."
    return (
        _property("Options", "", options)
        + _property("Scratch Folder", "", scratch, panel_visibility="advanced")
        + _HOME
    )


_TEMPORARY = "the system's temporary folder"

WRITER = (
    _file("File Name", panel_visibility="never")
    + _property("Fields", "all", "The fields to model besides the motion: all, A,B or empty.")
    + _property(
        "Number Of Modes", 0, "Modes of each field; 0 lets the fit choose.", _range("Int", min=0)
    )
    + _property("Max Error", "", "Errors to guarantee, such as 0.1% or displacement=2e-5.")
    + _job("fit", "--id tag --basis pod", "the model's folder")
)
MEASURE = (
    _property("Planes", "", "Planes to measure crossings and loads at, as in x=0.01 x=0.02.")
    + _property("Symmetry", "", "Of a half or quarter model, y=0,z=0; or axis=y.")
    + _linking("")
    + _job("measure", "--mass m --frames ::2", _TEMPORARY)
)
FRAGMENTS = _linking("") + _job("measure", "--mass m --period 1,0,0", _TEMPORARY)
