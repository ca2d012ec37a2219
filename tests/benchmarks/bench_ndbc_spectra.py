"""A year of NDBC's directional spectra, from five files to parameters, beside wavespectra."""

import numpy as np
from wavespectra import read_ndbc_ascii

from qc.pipeline import process
from tests.benchmarks.harness import SAMPLES, Figure, timed

FILES = [SAMPLES / "ndbc-spectra" / f"41010{letter}2019.txt.gz" for letter in "wdijk"]


def ours():
    """Also every spectral and bulk check, power, and sea and swell heights."""
    return process(FILES)[0].records


def peer():
    spectra = read_ndbc_ascii([str(path) for path in FILES]).spec
    statistics = {"hs": {"tail": False}, "tp": {"smooth": False}, "tm02": {}, "dm": {}, "dpm": {}}
    return spectra.stats(statistics | {"dspr": {}}).compute().squeeze()


def agree(records, theirs):
    """wavespectra passes over a peak that two bands share, so a few peaks differ."""

    def apart(name, other):
        return np.abs((records[name].to_numpy() - theirs[other].to_numpy() + 180) % 360 - 180)

    return bool(
        np.array_equal(records.index, theirs["time"])
        and np.allclose(records["hs"], theirs["hs"], rtol=1e-3)
        and np.allclose(records["tz"], theirs["tm02"], rtol=1e-3)
        and apart("dir_mean", "dm").max() < 1
        and (apart("dir_peak", "dpm") < 1).mean() > 0.95
    )


def run():
    our_time, records = timed(ours, repeats=5)
    peer_time, theirs = timed(peer)
    same = agree(records, theirs)
    yield Figure(
        f"NDBC 41010, {len(records):,} directional spectra read to flagged parameters",
        f"{our_time:.2f} s, {peer_time / our_time:.1f} times faster",
        f"wavespectra {peer_time:.2f} s, {'same' if same else 'DIFFERENT'} values",
        "3 times faster",
        same and peer_time >= 3 * our_time,
    )
