"""What a form tells of itself, so that it can be matched to its case when it comes back."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass

STAMP_NAME = "tcdsl_stamp"
FORMAT = 1


@dataclass(frozen=True, slots=True)
class Stamp:
    case: str
    version: str
    fingerprint: str
    language: str
    campaign: str = ""
    variant: str = ""
    """A hash of the feature values that were resolved; empty if the form shows every branch."""
    format: int = FORMAT

    def encode(self) -> str:
        return json.dumps(asdict(self), separators=(",", ":"), ensure_ascii=False)


def stamp_from(values: Mapping[str, object]) -> Stamp:
    """Raises ValueError with the reason."""
    if str(values.get("format", FORMAT)) != str(FORMAT):
        raise ValueError("it was written by a newer tcdsl")
    names = ("case", "version", "fingerprint", "language", "campaign", "variant")
    case, version, fingerprint, language, campaign, variant = (
        str(values.get(n) or "") for n in names
    )
    if not (
        case
        and version
        and fingerprint
        and f"{case}{version}{fingerprint}{campaign}{variant}".isprintable()
    ):
        raise ValueError("its hidden identification is damaged")
    return Stamp(case, version, fingerprint, language, campaign, variant)
