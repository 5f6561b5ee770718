"""Makes a Word or Excel file tell nothing of the day or the system it was made on."""

import io
import zipfile

_FIRST_DAY = (1980, 1, 1, 0, 0, 0)
_FILE_MODE = 0o600 << 16


def without_dates(saved: io.BytesIO) -> bytes:
    """Returns the file with fixed dates, file modes and creating system.

    Only the headers are written again, each in its place. The content stays as it is packed.
    """
    with zipfile.ZipFile(saved, "a") as archive:
        for member in archive.infolist():
            member.date_time = _FIRST_DAY
            member.external_attr = _FILE_MODE
            member.create_system = 0
            saved.seek(member.header_offset)
            saved.write(member.FileHeader())
        # Any change makes zipfile write the directory at the file's end again.
        archive.comment = b""
    return saved.getvalue()


def with_line_feeds(saved: io.BytesIO) -> io.BytesIO:
    """Packs a workbook again, with LF for each CRLF in its XML.

    XlsxWriter writes its temporary files in text mode, which makes each LF a CRLF on Windows.
    An XML parser reads both as LF, so no content changes.
    """
    repacked = io.BytesIO()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(repacked, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name.endswith((".xml", ".rels", ".vml")):
                content = content.replace(b"\r\n", b"\n")
            target.writestr(name, content, zipfile.ZIP_DEFLATED)
    return repacked
