import pytest

from qc.readers.number_rows import parse
from qc.readers.source import FileReport


@pytest.mark.parametrize("cell", ["7", "-7", "1.5", "1e-3", "99999999999999999999999"])
def test_any_number_keeps_its_value_after_rows_of_whole_numbers(cell):
    rows = parse(["1 2"] * 50 + [f"3 {cell}"], 1, 2, FileReport("rows.txt"))
    assert rows.values[-1].tolist() == [3, float(cell)]
