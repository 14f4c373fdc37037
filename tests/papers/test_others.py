"""Against the figures of the other papers, and of other packages."""

import json

import pandas as pd
import pytest
from arch.unitroot.critical_values.zivot_andrews import za_critical_values
from statsmodels.tsa.adfvalues import mackinnoncrit

import cvsim
from cvsim.papers.data import extended_nelson_plosser, printed

slow = pytest.mark.slow


@pytest.fixture
def replicate(cli, client):
    def records(paper, replications=None, engine=True):
        flags = ["--replications", replications] * bool(replications)
        flags += ["--cluster", client.scheduler.address, "--stores", "kept"] * engine
        assert "summary" in cli("replicate", paper, *flags).out
        return pd.DataFrame(json.loads(cli("replicate", paper, *flags, "--format", "json").out))

    return records


@pytest.mark.parametrize("replications", [30_000, pytest.param(None, marks=slow)])
def test_kpss(replicate, replications):
    records = replicate("kpss", replications)
    assert records["matches"].tolist() == [True] * (8 + 252)


def test_gil_alana(replicate):
    records, theirs = (
        replicate("gil-alana", engine=False),
        pd.DataFrame(printed("robinson_nelson_plosser")),
    )
    close = (records["statistic"] - theirs["statistic"]).abs() <= 0.15
    assert close.tolist() == (theirs["reproduced"] == "yes").tolist()


@pytest.mark.full
def test_christiano(replicate):
    records = replicate("christiano")
    assert records["pvalue"].dropna().between(0.1, 1).tolist() == [True] * 12
    points = records.query("table in (2, 4, 6) and size > 0.01 and statistic != 'min-sig'")
    tolerance = points["null_model"].map({"ds": 0.7, "ts": 1.1}).where(points["table"] != 6, 0.2)
    assert ((points["simulated"] - points["printed"]).abs() <= tolerance).sum() == 104
    sizes = records.query("table == 3")
    assert (sizes["simulated"] - sizes["printed"]).abs().max() < 0.08


def test_christianos_max_f(client):
    spec = cvsim.load_spec("christiano-any-date", statistic="max-f", replications=20_000)
    points = cvsim.run(spec, client=client).critical_value.sel(T=160, probability=0.95)
    assert points.sel(null_model="ds") == pytest.approx(12.7, abs=0.7)
    assert points.sel(null_model="ts") == pytest.approx(10.2, abs=1.1)


@pytest.mark.slow
def test_charles_darne(replicate):
    records = replicate("charles-darne", 100, engine=False).set_index("series")
    assert len(records) == 14
    assert (
        records.loc["stock_prices", "outliers"] == records.loc["stock_prices", "printed_outliers"]
    )
    distances = {
        name: (records[f"bradley_jansen_5%, {name}"] - records["printed_bradley_jansen_5%"])
        .abs()
        .mean()
        for name in ("planted", "not planted", "m largest")
    }
    nearest = min(distances, key=distances.get)
    assert set(records["bradley_jansen_reading"]) == {nearest}
    assert records["bradley_jansen_5%"].equals(records[f"bradley_jansen_5%, {nearest}"])
    for name, distance in distances.items():
        assert records[f"bradley_jansen_distance, {name}"].iloc[0] == pytest.approx(distance)
    assert records["bradley_jansen_rejects"].any()
    assert list(records)[-7:-5] == ["printed_robust_rejects", "bradley_jansen_5%, planted"]
    for row in printed("charles_darne"):
        if row["series"] in ("stock_prices", "velocity", "nominal_gnp"):
            result = cvsim.outlier_adf(
                extended_nelson_plosser(row["series"]), k=0, outliers=row["outliers"]
            )
            assert result.critical_values[0.05] == pytest.approx(row["balke_fomby"], abs=0.25)


@slow
@pytest.mark.parametrize(
    "keys",
    [
        {
            "test": "outlier-adf",
            "order": "0,1,1",
            "outliers": "AO 20 6; LS 60 -5",
            "calibration": ["balke-fomby", "bradley-jansen"],
        },
        {"test": "robust-adf"},
    ],
)
def test_size_on_fresh_seeds(client, keys):
    rates = cvsim.power({"T": 100, "replications": 20_000, "seed": 6, **keys}, client=client)[
        "rate"
    ]
    assert rates.between(0.04, 0.06).all()


@pytest.mark.parametrize("replications", [50_000, pytest.param(10**6, marks=slow)])
def test_mackinnon(client, replications):
    dataset = cvsim.run(cvsim.load_spec("adf", k=0, replications=replications), client=client)
    for T in (25, 100, 500):
        for trend in ("n", "c", "ct"):
            cell = dataset.sel(T=T, trend=trend)
            assert (
                abs((cell.critical_value - mackinnoncrit(1, trend, T - 1)) / cell.std_error).max()
                < 3.5
            )


@pytest.mark.full
def test_archs_zivot_andrews_table(client):
    """Its slope table is that of an untrimmed search."""
    spec = cvsim.load_spec("zivot-andrews", T=2000, k=0, trim=[0, 0.15], replications=10**6)
    points = cvsim.run(spec, client=client).critical_value.sel(T=2000, probability=0.05)
    for model, name in {1: "c", 2: "ct", 3: "t"}.items():
        assert points.sel(model=model, trim=0.15) == pytest.approx(
            dict(za_critical_values[name])[5], abs=0.03
        )
    assert points.sel(model=3, trim=0) == pytest.approx(dict(za_critical_values["t"])[5], abs=0.01)


def test_lee_strazicich(client):
    spec = cvsim.load_spec("lee-strazicich", model=1, replications=20_000)
    points = cvsim.run(spec, client=client).critical_value.sel(T=100, probability=0.05)
    assert points.values == pytest.approx([-3.566, -3.842], abs=0.1)
