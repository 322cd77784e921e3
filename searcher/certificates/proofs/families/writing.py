"""The proof for a reader."""

from collections.abc import Sequence

from searcher.certificates.proofs.families.cases import Cases, Finding
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.writeup import Paragraph, Writeup


def case_text(cases: Cases, region: Region) -> str:
    return ", ".join(f"{form} >= 0" for form in sorted(region.facts)) or "of all members"


def of_cases(cases: Cases, findings: Sequence[tuple[Region, Finding]]) -> Writeup:
    return tuple(
        Paragraph((f"Where {case_text(cases, region)}: {found.verdict}.",)) for region, found in findings
    )


def of_every_h(count: int) -> Writeup:
    return (
        Paragraph(
            (
                f"On each of the {count:,} graphs, every entry of B is a rational function of h. "
                "The claim was evaluated "
                "exactly at each positive root of each polynomial whose sign it reads, and at a point between any two.",
            )
        ),
    )
