"""A number in the characters that its format gives it. openpyxl names formats but applies none."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

_TOKEN = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].|(?i:general)|[Ee][+-]|.', re.S)
_DIGITS = ("0", "#", "?")
_EXACT = Context(prec=1000, rounding=ROUND_HALF_UP)


def format_number(number: float, number_format: str) -> str | None:
    """With a decimal point. None for conditions, fractions and exponents, which are not applied."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            sections.append([])
        elif re.match(r"\[[<>=]|[Ee][+-]", token) or (token == "/" and "?" in number_format):
            return None
        else:
            sections[-1].append(token)
    tokens, sign = sections[0], "-" if number < 0 else ""
    if number < 0 and len(sections) > 1:
        tokens, sign = sections[1], ""
    elif number == 0 and len(sections) > 2:
        tokens = sections[2]
    general = f"{abs(number):.15g}"
    places = [index for index, token in enumerate(tokens) if token in _DIGITS]
    if not places:
        return sign + "".join(
            general if token.lower() in ("general", "@") else _literal(token) for token in tokens
        )
    value = Decimal(general) * 100 ** tokens.count("%")
    while tokens[places[-1] + 1 : places[-1] + 2] == [","]:
        value /= 1000
        del tokens[places[-1] + 1]
    point = tokens.index(".") if "." in tokens else len(tokens)
    decimals = sum(index > point for index in places)
    rounded = value.quantize(Decimal(1).scaleb(-decimals), context=_EXACT)
    whole, _, fraction = f"{rounded:f}".partition(".")
    return sign + _whole_part(whole, tokens[:point]) + _fraction_part(fraction, tokens[point:])


def _literal(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if len(token) == 1:
        return token
    if token[0] in "[*":
        return ""
    if token[0] == "_":
        return " "
    return token[1:] if token[0] == "\\" else token[1:-1]


def _whole_part(digits: str, tokens: list[str]) -> str:
    """Filled from the right. The first placeholder takes all the digits that are left."""
    digits = digits.lstrip("0")
    if "," in tokens and digits:
        digits = f"{int(digits):,}"
    first = next((index for index, token in enumerate(tokens) if token in _DIGITS), None)
    shown = ""
    for index, token in reversed(list(enumerate(tokens))):
        if token in _DIGITS:
            taken = digits if index == first else digits[-1:]
            digits = digits.removesuffix(taken)
            shown = (taken or ("0" if token == "0" else "")) + shown
        elif token != ",":
            shown = _literal(token) + shown
    return shown + digits


def _fraction_part(digits: str, tokens: list[str]) -> str:
    digits = digits.rstrip("0")
    shown = ""
    for token in tokens:
        if token in _DIGITS:
            shown += digits[:1] or ("0" if token == "0" else "")
            digits = digits[1:]
        else:
            shown += _literal(token)
    return shown
