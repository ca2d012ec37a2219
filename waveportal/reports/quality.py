"""What the checks made of a period's records."""

import numpy as np
import pandas as pd

from qc.checks.flags import FAIL, MISSING, NOT_EVALUATED, PASS, SUSPECT
from qc.checks.outcome import CHECKS
from qc.variables import VARIABLES

# Other wave parameters mostly inherit the flag of Hs, and would fill a page with its counts.
_MAIN = ("hs", "hmax", "tp", "tz", "dir_peak", "dir_mean", "power")
_VERDICTS = {"Passed": PASS, "Not evaluated": NOT_EVALUATED, "Suspect": SUSPECT, "Failed": FAIL}


def by_variable(records: pd.DataFrame) -> pd.DataFrame:
    """The flags in force, an engineer's among them."""
    shown = [
        name
        for name, variable in VARIABLES.items()
        if name in records and (name in _MAIN or variable.group not in ("waves", "instrument"))
    ]
    flags = {VARIABLES[name].label.split(",")[0]: records[f"{name}_flag"] for name in shown}
    table = _counts({name: each for name, each in flags.items() if (each != MISSING).any()})
    table["Failed (%)"] = 100 * table["Failed"] / table.sum(axis=1)
    return table.rename_axis("Variable")


def by_check(records: pd.DataFrame) -> pd.DataFrame:
    """Records by the worst verdict of each check that judged any."""
    ran = [code for code in CHECKS if f"check_{code}" in records]
    table = _counts({f"{code} {CHECKS[code]}": records[f"check_{code}"] for code in ran})
    table = table.drop(columns="Not evaluated")
    return table[table.sum(axis=1) > 0].rename_axis("Check")


def _counts(flags: dict[str, pd.Series]) -> pd.DataFrame:
    verdicts = list(_VERDICTS.values())
    rows = [np.bincount(each, minlength=MISSING + 1)[verdicts] for each in flags.values()]
    return pd.DataFrame(rows, list(flags), list(_VERDICTS), dtype=int)
