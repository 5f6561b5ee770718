"""Validates a Word or Excel file against the Open XML schema."""

from openxml_audit import OpenXmlValidator


def schema_errors(path):
    return [error for error in OpenXmlValidator().validate(path).errors if not _is_mistaken(error)]


def _is_mistaken(error):
    """The validator takes a glossary entry's `w:type` for a section's. ST_DocPartType has this value."""
    is_entry_type = error.path.endswith("/docPartPr[1]/types[1]/type[1]")
    return is_entry_type and "Value 'bbPlcHdr' is not in allowed values" in error.description
