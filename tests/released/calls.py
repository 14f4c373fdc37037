"""What a release is asked when it is recorded. A scenario's steps share one scratch folder.

A step is a Python expression, or a command after "$". Only public names may appear. A recording
holds its own steps, so a change here reaches only the releases that are recorded after it.
"""

QUICK = "replications=499, seed=3"
FEW = "--replications 499 --seed 3"
GNP = "DATA/nelson_plosser.csv --column real_gnp --log"
ALL = "DATA/nelson_plosser.csv --all --log --levels interest_rate"
ON = "--cluster ADDRESS --quiet"
FORMATS = ("text", "markdown", "html", "latex", "csv", "json")

# Each test's defaults, and then arguments by position and by name that leave none at its default.
ARGUMENTS = {
    "adf": ["", "'ct', 'bic', 6, 1", "k='f-sig', lag_level=0.2"],
    "dfgls": ["", "'ct', 'maic', 6, 1", "lag_level=0.3"],
    "kpss": ["", "'ct', 'long'"],
    "phillips_perron": ["", "'ct', 'auto', statistic='alpha'"],
    "perron": [
        "",
        "2, 'aic', 6, 1, break_rule='max-f', trim=0.1, first_date=1925, last_date=1950",
        "3, break_rule='fixed', break_date=1929, lag_level=0.05",
    ],
    "zivot_andrews": [
        "",
        "2, 'hqic', 4, 1, lag_choice='once', trim=0.2, first_date=1925, last_date=1950",
        "3, break_rule='fixed', break_date=0.4, lag_level=0.05",
    ],
    "lee_strazicich": ["", "2, 1, 'min', 3, 1, trim=0.2, first_date=1925, last_date=1950"],
    "lumsdaine_papell": ["", "2, 'bic', 3, 1, trim=0.2, first_date=1925, last_date=1950"],
    "christiano": [
        "",
        "'t', 'ts', null_ar=[1.2, -0.4], ar_order=3, k=1, break_date=1929",
        "'min-sig', pilot_replications=5000, trim=0.1, first_date=1925, last_date=1950",
        "null='simulated'",
    ],
    "robinson": [
        "",
        "0.75, 1, 'level', 1929, trend='c', alternative='greater'",
        "break_terms='both', statistic='R', frequencies=[0, 0.5], theta='separate', trim=0.2",
    ],
    "outlier_adf": [
        "",
        "'c', 1, order=(0, 1, 1), threshold=3, types=['AO', 'TC'], delta=0.6",
        "outliers=[('AO', 1921), ('IO', 1930)], io_term='pulse', plant_outliers=True, d=0",
        "calibration='balke-fomby', threshold=3",
    ],
    "robust_adf": ["", "'c', 'aic', 4, 1"],
}
TESTS = [name.replace("_", "-") for name in ARGUMENTS] + ["max-outlier"]

OWN_CODE = """
def ratio(y, diff=2, digits=1):
    return digits * (y[:, diff:] - y[:, :-diff]).var(axis=1) / (y[:, 1:] - y[:, :-1]).var(axis=1)

def laplace(random, R, T, scale=1.0):
    return random.laplace(scale=scale, size=(R, T)).cumsum(axis=1)
"""
SMALL = "{'test': 'perron', 'T': [30, 40], 'k': [0, 't-sig'], 'kmax': 2, 'replications': 2000}"
POWER = (
    "{'test': 'adf', 'T': 50, 'k': [0, 2], 'replications': 2000, "
    "'dgp': {'name': 'near-unit-root', 'rho': [0.8, 1]}}"
)


def in_each_format(command):
    return [f"$ cvsim {command} --format {format}" for format in FORMATS]


def calls_of(function):
    yield f"cvsim.{function}(gnp, {QUICK}, null='bootstrap', bootstrap='wild', bootstrap_order=1)"
    for arguments in ARGUMENTS[function]:
        yield f"cvsim.{function}({', '.join(filter(None, ['gnp', arguments, QUICK]))})"


SCENARIOS = {
    "surface": [
        "{name: describe(getattr(cvsim, name)) for name in cvsim.__all__ if name[0] != '_'}",
        "{command: flags_of(command) for command in commands()}",
        "spec_keys()",
    ],
    **{function: list(calls_of(function)) for function in ARGUMENTS},
    "by name": [
        step
        for test in TESTS
        for step in (
            f"cvsim.statistic('{test}', walks)",
            f"cvsim.critical_values('{test}', 60, {QUICK})",
            f"cvsim.pvalue('{test}', 0.3, 60, {QUICK})",
            f"$ cvsim test {GNP} --test {test} {FEW} --format csv",
        )
    ],
    "series": [
        "cvsim.perron(gnp, 1, 't-sig', 10, 1)",
        "cvsim.adf(gnp, method='atlas', level=0.1)",
        "cvsim.kpss(gnp, method='atlas').pvalue",
        "cvsim.kpss(walks[0].tolist(), method='simulate')",
        f"cvsim.adf(walks[0], dgp={{'name': 'random-walk', 'ma': -0.5}}, {QUICK})",
        f"cvsim.adf(gnp, null='bootstrap', {QUICK})",
        f"cvsim.judge('max-outlier', gnp, order=(0, 1, 1), {QUICK})",
        f"cvsim.perron(frame, log=['cpi'], k=[0, 2], {QUICK})",
        f"cvsim.zivot_andrews(frame, {QUICK})['cpi']",
        f"cvsim.Results([cvsim.adf(frame['cpi'], {QUICK}), cvsim.adf(gnp, {QUICK})])[1:]",
        f"cvsim.adf(frame.to_xarray(), {QUICK}).to_frame()",
        f"cvsim.perron(quarterly, break_rule='fixed', break_date='1973Q2', {QUICK})",
        f"cvsim.robinson(gnp, '0.5..1.5 by 0.5', {QUICK}).confidence_set()",
        f"cvsim.adf_kpss(gnp, 'ct', 2, kpss_k=8, {QUICK})",
        "cvsim.detect_outliers(gnp)",
        "cvsim.detect_outliers(frame['cpi'], (1, 1, 0), threshold=3.5, types='AO LS', log=True)",
        f"[len(r.plot('a.png').axes) for r in (cvsim.perron(gnp), cvsim.kpss(gnp, {QUICK}))]",
    ],
    "lookups": [
        "cvsim.critical_values('perron', 137, model=2, k='t-sig', kmax=8)",
        "cvsim.critical_values('kpss', 500, probabilities=[0.9, 0.99], k='short')",
        "cvsim.pvalue('zivot-andrews', -4.9, 80, k='aic', kmax=8)",
        *in_each_format("lookup adf --T 50,100 --trend c,ct"),
        "$ cvsim lookup perron --T 137 --stat -5 --stat -4 --format json",
        "$ cvsim lookup dfgls --T 50 --probability 0.2 --replications 999 --format csv",
        "$ cvsim atlas",
    ],
    "commands for series": [
        *in_each_format(f"test {GNP} --kmin 1 --kmax 10"),
        *in_each_format("test DATA/nelson_plosser.csv --column cpi,wages --log --test adf --k 0,2"),
        f"$ cvsim test {ALL} --model 2 {FEW} --format csv",
        *(
            f"$ cvsim test {GNP} --test {both} --trend ct --kpss-k 8 {FEW} --format {format}"
            for both in ("adf+kpss", "adf,kpss", "kpss,adf")
            for format in ("json", "csv")
        ),
        f"$ cvsim test {GNP} --test adf --dgp random-walk --dgp-ma -0.5 {FEW} --format json",
        f"$ cvsim test {GNP} --null bootstrap --bootstrap wild --level 0.1 {FEW} --plot a.svg",
        *in_each_format(f"outliers {GNP} --threshold 3 --corrected out.csv"),
        "pd.read_csv('out.csv')",
    ],
    "stores": [
        f"cvsim.run({SMALL} | {{'keep_draws': True}}, 'store', client)",
        f"cvsim.run({SMALL} | {{'T': 50, 'keep_draws': True, 'precision': 0.05}}, 'store', client)",
        "cvsim.open_store('store').drop_vars('draws')",
        *(f"printed(cvsim.table('store', '{f}', errors=True, digits=3), '{f}')" for f in FORMATS),
        "cvsim.query('store', probability=[0.07, 0.2], T=40, k='t-sig')",
        "cvsim.query('store', stat=[-4, -99])",
        "cvsim.perron(walks[0][:40], kmax=2, store='store')",
        "cvsim.critical_values('perron', 40, k=0, store='store')",
        f"cvsim.Spec(**{SMALL}).replace(test='adf').to_dict()",
        "$ cvsim table store --T 40 --format csv",
        "$ cvsim query store --T 40 --stat -4 --format json",
        "$ cvsim query store --k 0 --probability 5% --format csv",
        "$ cvsim plot store --output store.pdf",
        "$ cvsim status store --format json",
        "$ cvsim cancel store",
        "exit_status('plan quickstart')",
        "exit_status('submit quickstart --dry-run --cluster ROOT/jobs/slurm.yaml')",
        f"$ cvsim run adf --T 30,40,60,90,150 --replications 10000 --seed 2 {ON} --format csv",
        "$ cvsim surface results/adf.zarr --probability 0.05 --format json",
        "$ cvsim surface results/adf.zarr --at 70 --format csv",
    ],
    "shipped specs": [
        "{name: cvsim.load_spec(name).to_dict() for name in shipped}",
        "{name: briefly_run(name, client) for name in shipped}",
    ],
    "power": [
        f"cvsim.power({POWER}, client=client)",
        f"cvsim.power({POWER}, {{'name': 'random-walk', 'ma': 0.3}}, level=0.1, client=client)",
        f"cvsim.power({POWER}, critical_value=-2.9, client=client)",
        *in_each_format(f"power perron-power --T 100 --replications 500 {ON}"),
    ],
    "own code": [
        f"Path('mine.py').write_text({OWN_CODE!r})",
        f"cvsim.judge('mine:ratio', gnp, diff=4, tail='upper', dgp='mine:laplace', {QUICK})",
        "cvsim.statistic('mine:ratio', walks, diff=3)",
        "cvsim.run({'test': 'mine:ratio', 'T': 40, 'diff': [2, 4], 'replications': 500}, "
        "client=client)",
        f"$ cvsim test {GNP} --test mine:ratio --diff 4 --digits 3 {FEW} --allow-code "
        "--format json",
        f"$ cvsim test {GNP} --test mine:ratio",
    ],
    "papers": [
        "$ cvsim replicate gil-alana --format csv",
        f"$ cvsim replicate kpss --replications 500 {ON} --format json",
        f"$ cvsim replicate perron --replications 200 {ON} --format csv",
    ],
    "mistakes": [
        "cvsim.perron(gnp, kmx=3)",
        "cvsim.perron(gnp, trend='ct')",
        "cvsim.perron(gnp[:8])",
        "cvsim.kpss(gnp, 'c', 4, 5)",
        "cvsim.open_store('nowhere')",
        "cvsim.Spec(test='adf', T=3)",
        "cvsim.table(xr.Dataset())",
        f"$ cvsim test {GNP} --test peron",
        f"$ cvsim test {GNP} --test zivot-andrews --trend ct",
        "$ cvsim test missing.csv",
        "$ cvsim lookup adf",
        "$ cvsim run missing.yaml",
        "$ cvsim status nowhere",
        "$ cvsim nonsense",
    ],
}
