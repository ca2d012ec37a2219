"""One table of records and one of samples give the same values however they are saved."""

import numpy as np
import pandas as pd
import pytest

from tests.qc.readers.table.files import PERSIAN, burst, csv, read, rows_of, sea, timed, xlsx


def lines(frame):
    return csv(frame).splitlines()


def joined(rows):
    return "\n".join(rows) + "\n"


def dated(form):
    return lambda f: timed(f, time=f.index.strftime(form))


def epoch(frame):
    return (frame.index - pd.Timestamp("1970")) / pd.Timedelta("1s")


def in_parts(frame, names):
    t = frame.index
    values = (t.year, t.month, t.day, t.hour, t.minute, t.second + t.microsecond / 1e6)
    return timed(frame, **dict(zip(names.split(), values, strict=True)))


def scaled(frame, header, factor):
    first = frame.columns[0]
    return frame.assign(**{first: (frame[first] * factor).round(9)}).rename(columns={first: header})


def with_units_row(frame):
    head, *body = lines(scaled(frame, frame.columns[0], 100))
    return joined([head, "UTC,cm" + "," * (frame.shape[1] - 1), *body])


WAYS = {
    "clean": csv,
    "bom": lambda f: csv(f).encode("utf-8-sig"),
    "utf-16": lambda f: csv(f, sep="\t", lineterminator="\r\n").encode("utf-16"),
    "utf-16 with no mark": lambda f: csv(f).encode("utf-16-be"),
    "old mac": lambda f: csv(f, lineterminator="\r"),
    "doubled returns": lambda f: csv(f, lineterminator="\r\r\n"),
    "no last line end": lambda f: csv(f).rstrip(),
    "padded by a logger": lambda f: csv(f) + "\0" * 500,
    "bars": lambda f: csv(f, sep="|"),
    "spaces": lambda f: csv(f).replace(",", "   "),
    "spaces and decimal commas": lambda f: (
        timed(f, time=f.index.strftime("%FT%T.%f")).replace(",", " ").replace(".", ",")
    ),
    "semicolons and decimal commas": lambda f: csv(f, sep=";", decimal=","),
    "quoted decimal commas": lambda f: csv(f, decimal=","),
    "all quoted": lambda f: csv(f, quoting=1),
    "space after commas": lambda f: csv(f).replace(",", ", "),
    "trailing commas": lambda f: joined([lines(f)[0], *(row + "," for row in lines(f)[1:])]),
    "upper case": lambda f: csv(f).upper(),
    "commented header": lambda f: "# Simulated\n# " + csv(f),
    "notes": lambda f: "Port survey\nDate,2025-03-01\nDepth,12,m\n\nsep=,\n" + csv(f) + "End\n",
    "empty rows": lambda f: joined(row + "\n,,,\n  " for row in lines(f)),
    "repeated header": lambda f: csv(f[:50]) + csv(f[50:]),
    "row numbers": lambda f: csv(f.reset_index()),
    "row names as R writes them": lambda f: csv(f.reset_index())[1:],
    "time last": lambda f: csv(f.reset_index().iloc[:, ::-1], index=False),
    "a column of remarks": lambda f: csv(f.assign(remark='calm, "mostly"\nso far')),
    "persian digits": lambda f: csv(f).translate(PERSIAN),
    "exponents": lambda f: csv(f, float_format="%.6e"),
    "centimetres": lambda f: csv(scaled(f, f"{f.columns[0]} (cm)", 100)),
    "feet": lambda f: csv(scaled(f, f"{f.columns[0]} [ft]", 1 / 0.3048)),
    "unit as a suffix": lambda f: csv(scaled(f, f"{f.columns[0]}_mm", 1000)),
    "unit in a second row": with_units_row,
    "newest first": lambda f: csv(f[::-1]),
    "shuffled": lambda f: csv(f.sample(frac=1, random_state=1)),
    "repeated rows": lambda f: csv(pd.concat([f[:70], f[60:], f[5:6]])),
    "every row twice": lambda f: csv(pd.concat([f, f]).sort_index()),
    "day first": dated("%d/%m/%Y %H:%M:%S.%f"),
    "month first, with AM and PM": dated("%m/%d/%Y %I:%M:%S.%f %p"),
    "dots": dated("%d.%m.%Y %H:%M:%S.%f"),
    "month names": dated("%a, %d %b %Y %H:%M:%S.%f GMT"),
    "japanese dates": dated("%Y年%m月%d日 %H:%M:%S.%f"),
    "compact": dated("%Y%m%dT%H%M%S.%fZ"),
    "offsets": lambda f: csv(f.tz_localize("UTC").tz_convert("Asia/Tehran")),
    "zone in the header": lambda f: csv(f.shift(9, "h"), index_label="Time (JST)"),
    "zone in a note": lambda f: "Time zone: UTC-03:30\n" + csv(f.shift(-210, "min")),
    "two columns": lambda f: timed(f, Date=f.index.date, Time=f.index.time),
    "two columns under one header": lambda f: csv(f).replace(" ", ","),
    "six columns": lambda f: in_parts(f, "Year Month Day Hour Minute Second"),
    "six short columns": lambda f: in_parts(f, "YYYY MM DD hh mm ss"),
    "epoch seconds": lambda f: timed(f, time=epoch(f)),
    "epoch milliseconds": lambda f: timed(f, timestamp=(epoch(f) * 1000).astype(int)),
    "excel serials": lambda f: timed(f, time=epoch(f) / 86400 + 25569),
    "seconds since": lambda f: timed(
        f, **{"time (seconds since 2000-01-01)": epoch(f) - 946684800}
    ),
    "workbook": lambda f: xlsx(About=[["Simulated"]], Data=[["Survey"], [], *rows_of(f)]),
    "workbook with two time columns": lambda f: xlsx(
        Data=[["Date", "Time", *f], *((t.date(), t.time(), *row) for t, *row in f.itertuples())]
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_records(way):
    clean = sea()
    (found,), _ = read(WAYS[way](clean))
    pd.testing.assert_frame_equal(found.frame, clean, check_like=True, atol=1e-8)


@pytest.mark.parametrize("way", WAYS)
def test_samples(way):
    clean = burst()
    (found,), _ = read(WAYS[way](clean))
    assert (found.start, found.sample_rate) == (np.datetime64("2024-01-20T10:00"), 2)
    assert found.channels.keys() == set(clean)
    for name in clean:
        np.testing.assert_allclose(found.channels[name], clean[name], atol=1e-8)


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("cp1256", "تاريخ,ارتفاع موج شاخص (متر),پريود پيک (ثانيه),دماي آب"),
        ("cp1254", "Tarih,Belirgin Dalga Yüksekliği (m),Pik Periyot (sn),Su Sıcaklığı (°C)"),
        ("cp932", "日時,有義波高（ｍ）,ピーク周期（秒）,水温（℃）"),
        ("euc_jp", "日時,有義波高(m),ピーク周期(s),水温(℃)"),
        ("gbk", "时间,有效波高(米),谱峰周期(秒),水温(℃)"),
        ("big5", "時間,示性波高(公尺),尖峰週期(秒),海溫(℃)"),
        ("cp1252", "Date,Hauteur significative (m),Période de pic (s),Température de l'eau (°C)"),
        ("mac_roman", "time,Hs,Tp,SST (°C)"),
        ("utf-8", "زمان,ارتفاع موج شاخص,پریود پیک,دمای آب"),
    ],
)
def test_code_pages_and_languages(encoding, header):
    clean = sea()[["hs", "tp", "water_temp"]]
    (found,), _ = read(joined([header, *lines(clean)[1:]]).encode(encoding))
    pd.testing.assert_frame_equal(found.frame, clean)


@pytest.mark.parametrize("fill", ["-99.9", "-999", "9999", "9999.000", "-9999", "NaN", "", "#N/A"])
def test_fill_values(fill):
    for clean in (sea(), burst()):
        gappy = clean.copy()
        gappy.iloc[[3, 40]] = np.nan
        (found,), _ = read(csv(gappy, na_rep=fill))
        values = found.frame if "hs" in clean else pd.DataFrame(found.channels)
        np.testing.assert_array_equal(values, gappy)
