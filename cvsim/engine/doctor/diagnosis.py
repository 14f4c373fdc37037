"""From what the trial's nodes said to findings, and to the keys of a profile that would work."""

from dataclasses import dataclass

from cvsim.engine.doctor.trial import Report
from cvsim.engine.doctor.visit import Visit
from cvsim.engine.jobs.profile import Profile

_FAST = ("ib", "hsn", "opa")  # how InfiniBand, Slingshot and Omni-Path interfaces are named


@dataclass(frozen=True)
class Finding:
    check: str
    passed: bool | None  # None if it could not be tried
    detail: str


@dataclass(frozen=True)
class Diagnosis:
    findings: list[Finding]
    modes: list[str]  # that would work, the advised one first
    advice: dict[str, object]  # keys for the profile


def diagnose(visit: Visit, profile: Profile) -> Diagnosis:
    findings = [_disk(visit), _environment(visit)]
    if not all(finding.passed for finding in findings):
        return Diagnosis(findings, [], {})
    reports = list(visit.reports.values())
    login = _common([report.login for report in reports])
    links = [reached for report in reports for reached in report.peers.values()]
    between = _common(links)
    refusal = next((r.sbatch_refusal for r in reports if r.sbatch_refusal), None)
    if visit.srun_failed:
        between, detail = [], f"srun could not start on both: {' '.join(visit.job_log)}"
        findings.append(Finding("node to node", False, detail))
    elif links:
        findings.append(_network("node to node", between, "The nodes reach each other"))
    else:
        findings.append(Finding("node to node", None, "The job had only one node."))
    findings += [
        _network("node to here", login, "The nodes reach this host"),
        Finding("sbatch on nodes", not refusal, refusal or "A job may submit others."),
        _open_files(reports, profile),
    ]
    has_network = bool(between) or not (links or visit.srun_failed)
    # A site that keeps its nodes from the login host may well keep one job from another.
    works = {"workers": has_network and bool(login) and not refusal, "allocation": has_network}
    modes = [mode for mode, it_does in works.items() if it_does] + ["array"]
    advice: dict[str, object] = {"mode": modes[0]}
    if between:
        shared = [name for name in between if name in login] if modes[0] == "workers" else between
        if shared:
            advice["interface"] = profile.interface if profile.interface in shared else shared[0]
        if profile.interface and profile.interface not in between:
            detail = f"The profile names {profile.interface}, on which the nodes do not meet."
            findings.append(Finding("interface", False, detail))
    if visit.memory_flag != profile.memory_flag:
        advice["memory_flag"] = visit.memory_flag
    return Diagnosis(findings, modes, advice)


def _common(lists: list[list[str]]) -> list[str]:
    shared = set.intersection(*map(set, lists)) if lists else set()
    return sorted(shared, key=lambda name: (not name.startswith(_FAST), name))


def _network(check: str, interfaces: list[str], success: str) -> Finding:
    if interfaces:
        return Finding(check, True, f"{success} on {', '.join(interfaces)}.")
    return Finding(check, False, "No TCP connection got through, on any interface.")


def _disk(visit: Visit) -> Finding:
    blind = [node for node, lines in visit.failures.items() if not lines]
    if not visit.reports and not visit.failures:
        return Finding("shared disk", None, f"The job ended as {visit.job.state}, on no node.")
    if blind:
        said = f" The job's log ends: {' '.join(visit.job_log)}" if visit.job_log else ""
        detail = f"Nothing came from {', '.join(blind)}, which may not see {visit.folder}.{said}"
        return Finding("shared disk", False, detail)
    if unseeing := [node for node, report in visit.reports.items() if report.unseen]:
        return Finding("shared disk", False, f"{', '.join(unseeing)} cannot see log_directory.")
    return Finding("shared disk", True, f"The nodes read and write {visit.folder}.")


def _environment(visit: Visit) -> Finding:
    if broken := [f"On {node}: {lines[-1]}" for node, lines in visit.failures.items() if lines]:
        return Finding("environment", False, " ".join(broken))
    if not visit.reports:
        return Finding("environment", None, "No node reported.")
    return Finding("environment", True, f"This very cvsim runs on {', '.join(visit.reports)}.")


def _open_files(reports: list[Report], profile: Profile) -> Finding:
    wanted = profile.cores * max(profile.node_count, profile.jobs.maximum)
    allowed = min(report.workers for report in reports)
    detail = f"A driver on a node may hold {allowed:,} of the profile's {wanted:,} workers."
    return Finding("open files", allowed >= wanted, detail)
