"""All that a form was made from. The form carries it, and `collect` keeps it beside the run.

With it, a run can be judged and shown as the tester had it, whatever becomes of the catalogue.
"""

import base64
import hashlib
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from tcdsl.catalogue.house_style import HouseStyle, Labels, builtin_labels
from tcdsl.catalogue.settings import ProtocolField
from tcdsl.model import limits
from tcdsl.model.case import Case, Image
from tcdsl.model.stored_case import Json, figure_digests, restore_case, store_case
from tcdsl.results.campaign import Campaign

_FORMAT = 1
_CHECK_DIGITS = 16


@dataclass(frozen=True, slots=True)
class Handout:
    case: Case
    """With all its branches, also those of other vehicles."""
    campaign: Campaign
    """Only what a form shows of it."""
    labels: Labels
    """The catalogue's own words, in the case's language."""
    omitted: tuple[str, ...]
    protocol_fields: tuple[ProtocolField, ...]
    is_exact: bool = True
    """False if the form carried none, so that this was made from the catalogue at a later time.

    The fingerprint then vouches for the steps, but nothing does for the rest of the header.
    """
    stored_case: Json = field(default_factory=dict, compare=False, repr=False)
    """The case as it is stored. It keeps the digest of a picture that is not at hand."""

    def style(self, present: HouseStyle) -> HouseStyle:
        """The words and fields that the form had, in the present colours."""
        language = self.case.language
        labels = present.labels | {language: builtin_labels(language) | self.labels}
        return replace(
            present, labels=labels, omitted=self.omitted, protocol_fields=self.protocol_fields
        )

    @property
    def figure_digests(self) -> list[str]:
        return figure_digests(self.stored_case)

    def with_images(self, images: Mapping[str, Image]) -> "Handout":
        """With the pictures of its figures, as far as `images` has them by digest."""
        return replace(self, case=restore_case(self.stored_case, images))


def handout_of(case: Case, campaign: Campaign, style: HouseStyle) -> Handout:
    builtin = builtin_labels(case.language)
    own_labels = {k: word for k, word in style.labels[case.language].items() if word != builtin[k]}
    shown = Campaign(
        campaign.name,
        campaign.title,
        campaign.vehicle,
        campaign.configuration,
        features=campaign.features,
        known=campaign.known,
    )
    return Handout(
        case,
        shown,
        own_labels,
        style.omitted,
        style.protocol_fields,
        stored_case=store_case(case),
    )


def handout_json(handout: Handout) -> bytes:
    """One line with no line end, so that no conversion of line ends can touch it."""
    campaign = handout.campaign
    stored = {
        "format": _FORMAT,
        "exact": handout.is_exact,
        "campaign": {
            "name": campaign.name,
            "title": campaign.title,
            "vehicle": campaign.vehicle,
            "configuration": campaign.configuration,
            "features": campaign.features,
            "known": campaign.known,
        },
        "labels": handout.labels,
        "omitted": handout.omitted,
        "fields": [[f.name, f.label, f.heading, f.kind, f.unit] for f in handout.protocol_fields],
        "case": handout.stored_case,
    }
    return json.dumps(stored, ensure_ascii=False, separators=(",", ":")).encode()


def read_handout(data: bytes) -> Handout:
    """Its figures have no images yet. Raises ValueError if the data are no handout."""
    try:
        stored = json.loads(data)
        if stored["format"] != _FORMAT:
            raise ValueError("it was written by a newer tcdsl")
        campaign = stored["campaign"]
        return Handout(
            restore_case(stored["case"], {}),
            Campaign(
                campaign["name"],
                campaign["title"],
                campaign["vehicle"],
                campaign["configuration"],
                features=dict(campaign["features"]),
                known=dict(campaign["known"]),
            ),
            dict(stored["labels"]),
            tuple(stored["omitted"]),
            tuple(ProtocolField(*fields) for fields in stored["fields"]),
            stored["exact"],
            stored["case"],
        )
    except (TypeError, LookupError, AttributeError, RecursionError) as failure:
        raise ValueError(f"it is damaged ({failure!r})") from None


def pack_handout(handout: Handout) -> str:
    """As a form carries it: ASCII that no office program has a reason to change."""
    data = handout_json(handout)
    check = hashlib.sha256(data).hexdigest()[:_CHECK_DIGITS]
    return check + base64.b64encode(zlib.compress(data)).decode()


def unpack_handout(packed: str) -> Handout:
    """Raises ValueError if the text is not whole."""
    packed = "".join(packed.split())
    check, body = packed[:_CHECK_DIGITS], packed[_CHECK_DIGITS:]
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(body), limits.DOCUMENT_BYTES)
    except zlib.error:
        raise ValueError("it is damaged") from None
    if hashlib.sha256(data).hexdigest()[:_CHECK_DIGITS] != check:
        raise ValueError("it is damaged")
    return read_handout(data)
