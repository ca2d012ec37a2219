"""Every variable, declared once with its unit, label, CF name and header aliases."""

from qc.variables.burst_results import BURST_RESULTS
from qc.variables.channels import BURST_CHANNELS
from qc.variables.records import RECORD_VARIABLES
from qc.variables.variable import Variable

VARIABLES: dict[str, Variable] = {each.name: each for each in (*RECORD_VARIABLES, *BURST_RESULTS)}
CHANNELS: dict[str, Variable] = {each.name: each for each in BURST_CHANNELS}
WAVE_VARIABLES = tuple(name for name, each in VARIABLES.items() if each.group == "waves")
