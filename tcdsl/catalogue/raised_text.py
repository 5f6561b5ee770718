"""Superscripts and subscripts in plain text, so that 10⁻⁹ does not become 10-9."""

_RAISED = dict(zip("0123456789+-−–=()ni ", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾ⁿⁱ ", strict=True))
_LOWERED = dict(zip("0123456789+-−–=() ", "₀₁₂₃₄₅₆₇₈₉₊₋₋₋₌₍₎ ", strict=True))


def superscript(text: str) -> str:
    """In raised characters where Unicode has them all, else as `^(text)`."""
    return _shifted(text, _RAISED, "^")


def subscript(text: str) -> str:
    """In lowered characters where Unicode has them all, else as `_(text)`."""
    return _shifted(text, _LOWERED, "_")


def _shifted(text: str, signs: dict[str, str], mark: str) -> str:
    if all(character in signs for character in text):
        return "".join(signs[character] for character in text)
    return text.replace(text.strip(), f"{mark}({text.strip()})", 1) if text.strip() else text
