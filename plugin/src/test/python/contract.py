"""Python's side of ContractTest: contract.py STUDY RUN JAVA..., which writes python.json.

An answer is filed under the command line that asks the same.
"""

import json
import os
import shlex
import sys
import warnings
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[4] / "bridge-python"))
import onlydense  # noqa: E402

BALL = {"diameter": 0.003, "thickness": 0.003}
DESIGNS = {"speed": [925, 1400], **BALL}
FOUND = {}


def ask(question, call, *operands, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            answer = call(*operands, **options)
        except onlydense.ModelError as error:
            answer = str(error)
    said = [str(each.message) for each in caught if each.category is onlydense.ModelWarning]
    FOUND[question] = {"answer": answer, "warnings": said}
    return answer


def main(table, run, *java):
    Path("onlydense").write_text(f'#!/bin/sh\nexec {shlex.join(java)} "$@"')
    Path("onlydense").chmod(0o755)
    os.environ["ONLYDENSE_HOME"] = os.getcwd()
    study = ask("fit", onlydense.fit, table, "python.odm", dynamics="linear")
    FOUND["fit"]["answer"] = study.report()
    ask("measure EXAMPLE --times last", onlydense.measure, run, times="last")
    for speed in (925, 1000):
        line = f"measure cli.odm --param speed={speed} BALL --times last"
        ask(line, onlydense.measure, study, params={"speed": speed, **BALL}, times="last")
    limit = {"fails": "body1.perforated", "find": "speed", "params": {"diameter": 0.003}}
    for high in (1300.0, 600.0):
        line = "limit cli.odm --fails body1.perforated --find speed --param diameter=0.003"
        ask(
            f"{line} --range speed=500.0:{high}", study.limit, range={"speed": (500, high)}, **limit
        )
    ask("refused", study.limit, fails="body1.perforated", find="colour")
    ask(
        "optimize cli.odm --minimize thickness --limit body1.perforated=0"
        " --param diameter=0.003 --param speed=950",
        study.optimize,
        minimize="thickness",
        limit=["body1.perforated=0"],
        params={"diameter": 0.003, "speed": 950},
    )
    aim = {"minimize": "thickness", "limit": "body1.perforated=0", "params": {"diameter": 0.003}}
    line = "--minimize thickness --limit body1.perforated=0 --param diameter=0.003"
    for name in ("optimize", "suggest"):
        question = f"{name} cli.odm {line} --against speed=700:950"
        ask(question, getattr(study, name), against={"speed": [700, 950]}, **aim)
    ask(
        "limit STUDY --fails body1.perforated --find speed --over thickness --over diameter",
        onlydense.command,
        "limit",
        table,
        fails="body1.perforated",
        find="speed",
        over=["thickness", "diameter"],
    )
    line = "suggest cli.odm --fails body1.perforated --count 2 BALL"
    ask(line, study.suggest, fails="body1.perforated", count=2, params=BALL)
    values = ask("predict", study.predict, "body1.residualSpeed", DESIGNS)
    ends = zip(*study.interval("body1.residualSpeed", DESIGNS))
    FOUND["predict"]["answer"] = [{"value": v, "interval": e} for v, e in zip(values, ends)]
    ask("chance", lambda: study.chance("body1.perforated", DESIGNS).tolist())
    Path("python.json").write_text(json.dumps(FOUND))


if __name__ == "__main__":
    main(*sys.argv[1:])
