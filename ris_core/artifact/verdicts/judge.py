"""The verdicts under one reading: which curves they need, and what those curves say."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ris_core.artifact.files import UserError
from ris_core.artifact.settings.curves import TableSpec
from ris_core.artifact.settings.readings import PEAKS, Peak, Reading, Thinning
from ris_core.artifact.settings.user import Settings
from ris_core.artifact.tables.text import rounded
from ris_core.artifact.verdicts.claims import CLAIMS
from ris_core.artifact.verdicts.evidence import Check, Evidence, Statement, WantedCurve
from ris_core.artifact.verdicts.findings import FINDINGS
from ris_core.artifact.verdicts.measures import Criterion, Resampled, combined
from ris_core.artifact.verdicts.printed import printed_numbers
from ris_core.artifact.verdicts.results import Results, Tables

Content = dict[str, Any]
Columns = dict[str, Peak]
"""The ways in which a page reads the delay peak, by their keys in its JSON."""
BOTH_PEAKS: Columns = {peak: peak for peak in PEAKS}
AS_ASKED: Columns = {"measured": "refined"}
VERDICTS = {"holds": "reproduced", "fails": "not reproduced"}
BEST_FIRST = ("holds", "undecided", "not comparable", "partly", "fails", "measured")


def chosen(settings: Settings) -> list[Statement]:
    """The claims that the settings ask for, which by default are all."""
    for name in set(settings.claims) - {int(claim.name) for claim in CLAIMS}:
        raise UserError(f"claims: there is no claim {name}; they run from 1 to {len(CLAIMS)}")
    return [one for one in CLAIMS if not settings.claims or int(one.name) in settings.claims]


def claim_specs(settings: Settings) -> list[TableSpec]:
    return _specs(chosen(settings), settings)


def judge_claims(settings: Settings, table: Tables) -> Content:
    return _judge(chosen(settings), settings, Results(settings, table).series, BOTH_PEAKS)


def finding_specs(settings: Settings) -> list[TableSpec]:
    return _specs(FINDINGS, settings)


def judge_findings(settings: Settings, table: Tables) -> Content:
    return _judge(FINDINGS, settings, Results(settings, table).series, AS_ASKED)


def reading_specs(reading: Reading) -> list[TableSpec]:
    settings = reading.settings
    return _specs(chosen(settings), settings, reading.thinning, reading.has_numbers)


def judge_reading(reading: Reading, table: Tables) -> Content:
    """The claims, the paper's numbers, and the figures' tables as far as those have them.

    A reading that was not drawn may be shown on a claim's page, so it keeps its checks' curves.
    """
    settings, thinning = reading.settings, reading.thinning
    results = Results(settings, table)
    series, shown = results.series, not reading.levels
    judged = _judge(chosen(settings), settings, series, BOTH_PEAKS, thinning, shown)
    numbers = {
        peak: [one.stored() for one in printed_numbers(Evidence(settings, series, peak, thinning))]
        for peak in PEAKS * reading.has_numbers
    }
    about = reading.model_dump(include={"name", "values", "levels"})
    return about | judged | {"numbers": numbers, "tables": results.figure_tables()}


def _specs(
    asking: list[Statement],
    settings: Settings,
    thinning: Thinning | None = None,
    numbers: bool = False,
) -> list[TableSpec]:
    """A rehearsal without data. Both peaks come from the same datasets, so it needs only one."""
    run = Evidence(settings, None, thinning=thinning)
    for examine in [statement.examine for statement in asking] + [printed_numbers] * numbers:
        examine(run)
    return list({curve.spec.model_dump_json(): curve.spec for curve in run.curves}.values())


def _judge(
    statements: Sequence[Statement],
    settings: Settings,
    series: Callable[[WantedCurve], Resampled],
    columns: Columns,
    thinning: Thinning | None = None,
    with_curves: bool = False,
) -> Content:
    judged: list[Content] = []
    criteria: dict[str, Criterion] = {}
    for statement in statements:
        runs = {key: Evidence(settings, series, peak, thinning) for key, peak in columns.items()}
        found = {key: statement.examine(run) for key, run in runs.items()}
        checks = {key: run.checks for key, run in runs.items()}
        ours = found.get(settings.peak) or found[next(iter(found))]
        ours = f"The paper has: {statement.theirs}. We find: {ours}." if statement.theirs else ours
        note = f"{ours} {statement.why}".strip()
        judged.append(_statement(statement, checks, with_curves) | {"found": found, "note": note})
        criteria |= {c.criterion.__name__: c.criterion for r in runs.values() for c in r.checks}
    tests = {name: " ".join(str(inspect.getdoc(test)).split()) for name, test in criteria.items()}
    about = {"seed": str(settings.seed), "trials": settings.trials, "peak": settings.peak}
    return about | {"claims": judged, "tests": tests}


def _statement(statement: Statement, checks: dict[str, list[Check]], with_curves: bool) -> Content:
    def each(told: Callable[[Check], Any], same: Sequence[Check]) -> Content:
        return dict(zip(checks, map(told, same), strict=True))

    about = {key: value for key, value in vars(statement).items() if key != "examine"}
    return about | {
        "verdicts": {key: _verdict(made) for key, made in checks.items()},
        "checks": [
            {key: getattr(same[0], key) for key in ("about", "given", "decides", "meaning")}
            | {"test": same[0].criterion.__name__}
            | {"readings": each(_outcome, same)}
            | ({"curves": each(_curves, same)} if with_curves else {})
            for same in zip(*checks.values(), strict=True)
        ],
    }


def _verdict(checks: Sequence[Check]) -> str:
    """In the meaning that is kindest to the sentence. A check without a meaning is part of each."""
    results = [(check.meaning, _outcome(check)["result"]) for check in checks if check.decides]
    each = (
        combined(result for own, result in results if own in ("", meaning))
        for meaning in {meaning for meaning, _ in results if meaning} or {""}
    )
    best = min(each, key=BEST_FIRST.index)
    return VERDICTS.get(best, best)


def _outcome(check: Check) -> Content:
    if not check.measured:
        return {"result": "not comparable", "reason": check.lacking, "measured": []}
    numbers = [
        one._asdict() | {key: rounded(getattr(one, key)) for key in ("value", "low", "high")}
        for one in check.measured
    ]
    return {"result": combined(one.result for one in check.measured), "measured": numbers}


def _curves(check: Check) -> list[Content]:
    """Each curve once, with its 95 % interval."""
    return [
        {"label": curve.label, "show": spec.show, "swept": next(iter(spec.sweep), "")}
        | {"x": curve.x.tolist(), "y": curve.y[0].tolist(), "printed": curve.printed}
        | {"interval": np.percentile(curve.y, [2.5, 97.5], axis=0).tolist()}
        for spec, curve in {curve.label: (spec, curve) for spec, curve in check.curves}.values()
    ]
