"""Numbers as German and English authors write them."""

import re

NUMBER = r"[-+−]?[0-9]{1,15}(?:[.,][0-9]{1,15})?"
_THOUSANDS_OR_DECIMALS = re.compile(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def is_ambiguous(number: str) -> bool:
    """`1.200` is twelve hundred in one language and little over one in the other."""
    return _THOUSANDS_OR_DECIMALS.fullmatch(number) is not None


def to_number(number: str) -> float:
    return float(number.replace(",", ".").replace("−", "-"))


def show_number(value: float, language: str = "en") -> str:
    text = f"{value:.15g}"
    return text.replace(".", ",") if language == "de" else text
