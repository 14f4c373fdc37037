"""The public surface, and the wheel."""

import inspect
import zipfile

import pytest

import cvsim

from support.specs import ROOT

# Released signatures, with keyword-only arguments after the star. Later ones may only add to them.
LAGS, WINDOW = "k kmax kmin * lag_level", "trim first_date last_date"
RELEASED = {
    "adf": f"series trend {LAGS}",
    "adf_kpss": f"series trend {LAGS} kpss_k",
    "christiano": f"series statistic null_model * null_ar ar_order k break_date {WINDOW}"
    " pilot_replications",
    "critical_values": "test T * probabilities",
    "detect_outliers": "series order * d threshold types delta log",
    "dfgls": f"series trend {LAGS}",
    "judge": "test series *",
    "kpss": "series trend k *",
    "lee_strazicich": f"series model breaks {LAGS} {WINDOW}",
    "load_spec": "source *",
    "lumsdaine_papell": f"series model {LAGS} {WINDOW}",
    "open_store": "path *",
    "outlier_adf": f"series trend {LAGS} calibration outliers plant_outliers order d threshold"
    " types delta io_term",
    "perron": f"series model {LAGS} break_rule break_date {WINDOW}",
    "phillips_perron": "series trend k * statistic",
    "power": "spec null * level critical_value store client workers cluster plot progress",
    "pvalue": "test stat T *",
    "query": "store * probability stat",
    "robinson": "series d ar_order break_terms break_date * trend alternative statistic"
    f" frequencies theta {WINDOW}",
    "robust_adf": f"series trend {LAGS}",
    "run": "spec store client * workers cluster progress",
    "statistic": "test y *",
    "table": "results format * errors digits",
    "zivot_andrews": f"series model {LAGS} lag_choice break_rule break_date {WINDOW}",
}


@pytest.mark.parametrize("name", RELEASED)
def test_released_arguments_keep_their_names_and_order(name):
    positional, keywords = (part.split() for part in RELEASED[name].split("*"))
    parameters = inspect.signature(getattr(cvsim, name)).parameters
    in_order = [key for key, p in parameters.items() if p.kind < p.VAR_POSITIONAL]
    assert in_order[: len(positional)] == positional
    assert set(keywords) <= set(parameters)


def test_no_submodule_shadows_a_public_name():
    assert not {path.stem for path in (ROOT / "cvsim").iterdir()} & set(cvsim.__all__)
    assert all(hasattr(cvsim, name) for name in cvsim.__all__)


@pytest.mark.slow
def test_the_wheel_replicates_perron_outside_the_checkout(processes, tmp_path):
    options = ["--no-deps", "--no-build-isolation", "--no-index", "--wheel-dir", tmp_path]
    status, output = processes.python("-m", "pip", "wheel", *options, ROOT).finish()
    assert status == 0, output
    zipfile.ZipFile(next(tmp_path.glob("cvsim_econ-*.whl"))).extractall(tmp_path / "site")
    env = {"PYTHONPATH": tmp_path / "site"}
    where = processes.python("-c", "import cvsim.resources as r; print(r.CONFIGS)", env=env)
    assert where.finish()[1].strip() == str(tmp_path / "site" / "cvsim" / "configs")
    status, output = processes.cvsim("replicate", "perron", "--replications", 500, env=env).finish()
    assert status == 0, output
    assert "Table VIII" in output
