"""Packs a Word or Excel file so that it tells nothing of the day or the system it was made on."""

import io
import zipfile


def repack(saved: io.BytesIO) -> bytes:
    """Returns the file with fixed dates, file modes and creating system, and LF in its XML.

    XlsxWriter writes its temporary files in text mode, which makes each LF a CRLF on Windows.
    An XML parser reads both as LF, so no content changes.
    """
    repacked = io.BytesIO()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(repacked, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            # In UTF-16, which a company's template may use, these two bytes can be one letter.
            if name.endswith((".xml", ".rels", ".vml")) and b"\0" not in content:
                content = content.replace(b"\r\n", b"\n")
            member = zipfile.ZipInfo(name)
            member.create_system = 0
            target.writestr(member, content, zipfile.ZIP_DEFLATED)
    return repacked.getvalue()
