"""The files that runs rest on, and whether they are still what they were."""

import hashlib
import os
import posixpath
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from pathlib import Path

from tcdsl.catalogue.files import Folder
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.fingerprint import SHORT

FORMS = "forms"
ATTACHMENTS = "evidence"
HANDOUTS = "handouts"
DECISIONS = "decisions"
"""The folders in `results/CAMPAIGN/`."""

Meter = Callable[[int, int], None]
"""Is told how many of how many are done."""


def no_meter(done: int, total: int) -> None:
    """For a caller that shows no progress."""


def sha256_metered(path: Path, meter: Meter) -> str:
    """Reads the file piece by piece, and counts the MB of a large one. Raises OSError."""
    hashed = hashlib.sha256()
    size = path.stat().st_size
    with path.open("rb") as stream:
        while piece := stream.read(8 * limits.MB):
            hashed.update(piece)
            if size > limits.DOCUMENT_BYTES:
                meter(stream.tell() // limits.MB, size // limits.MB or 1)
    return hashed.hexdigest()


@dataclass(frozen=True, slots=True)
class Attachment:
    file: str
    """From the campaign's folder of results."""
    sha256: str

    @property
    def name(self) -> str:
        return posixpath.basename(self.file)

    @property
    def ending(self) -> str:
        return posixpath.splitext(self.file)[1].lower()


@dataclass(frozen=True, slots=True)
class Log:
    """A file that a form names, as it was when the form was collected."""

    name: str
    sha256: str = ""
    """Empty if it was not handed in and the form does not state it."""
    file: str = ""
    """Empty if it was not handed in."""
    size: int = 0


class FileState(StrEnum):
    PRESENT = "present"
    MISSING = "missing"
    ALTERED = "altered"


class FileRole(StrEnum):
    FORM = "form"
    ATTACHMENT = "attachment"
    LOG = "log"


@dataclass(frozen=True, slots=True)
class EvidenceFile:
    role: FileRole
    name: str
    """From the campaign's folder of results; a log that is not there has only its name."""
    sha256: str
    state: FileState
    was_handed_in: bool = True
    """False for a log that was not there when its form was collected."""

    @property
    def is_faulty(self) -> bool:
        """A log that was never handed in is only a note."""
        if self.state is FileState.MISSING:
            return self.was_handed_in
        return self.state is FileState.ALTERED


def stored_as(folder: str, name: str, sha256: str) -> Attachment:
    """Where a file that is handed in is kept: under a name that every system can hold."""
    return Attachment(f"{folder}/{sha256[:SHORT]}/{_portable(name)}", sha256)


def _portable(name: str) -> str:
    return re.sub(r"[^\w .+()-]", "_", os.fsencode(name).decode(errors="replace"))[-100:]


class EvidenceFolder:
    """`results/CAMPAIGN/` as it is at one moment. Each file is hashed once."""

    def __init__(
        self,
        catalogue: Folder,
        campaign: str,
        *,
        hash_large_logs: bool = True,
        meter: Meter = no_meter,
    ) -> None:
        self._meter = meter
        self.used: set[str] = set()
        """The files that were read or hashed."""
        self._catalogue = catalogue
        self._hash_large_logs = hash_large_logs
        self._hashes: dict[str, str] = {}
        self.prefix = f"results/{campaign}/"
        self.root = catalogue.root / self.prefix

    @cached_property
    def paths(self) -> dict[str, Path]:
        """Every file, by its name from here. One behind a link that leads out is not among them."""
        found = {}
        for path in sorted(self.root.rglob("*")):
            if path.is_file() and path.resolve().is_relative_to(self.root):
                found[path.relative_to(self.root).as_posix()] = path
        return found

    @cached_property
    def _files_by_name(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for file in self.paths:
            found.setdefault(_portable(posixpath.basename(file)).casefold(), []).append(file)
        return found

    def toml_files(self, folder: str = "") -> list[str]:
        """Those right in the folder. A link that leads out is among them, so that reading it fails."""
        return sorted(posixpath.join(folder, p.name) for p in (self.root / folder).glob("*.toml"))

    def files_called(self, name: str) -> list[str]:
        return self._files_by_name.get(_portable(name).casefold(), [])

    def read(self, file: str) -> bytes:
        data = self._read(file)
        self.used.add(file)
        self._hashes.setdefault(file, hashlib.sha256(data).hexdigest())
        return data

    def read_recording(self, file: str) -> bytes | None:
        """It may be larger than any other file that is read. None if it is only referenced."""
        return self._catalogue.read(self.prefix + file, limits.RECORDING_BYTES)

    def _read(self, file: str) -> bytes:
        return self._catalogue.read(self.prefix + file, limits.DOCUMENT_BYTES)

    def size(self, file: str) -> int:
        return self.paths[file].stat().st_size

    def sha256(self, file: str) -> str:
        self.used.add(file)
        if file not in self._hashes:
            self._hashes[file] = self._hash(file)
        return self._hashes[file]

    def _hash(self, file: str) -> str:
        if self.size(file) <= limits.DOCUMENT_BYTES:
            # Through the catalogue, so that a build knows that it rests on this file.
            return hashlib.sha256(self._read(file)).hexdigest()
        try:
            return sha256_metered(self.paths[file], self._meter)
        except OSError as failure:
            message = f"the file cannot be read: {failure.strerror}"
            raise InputError(error("file", Span(self.prefix + file), message)) from None

    def check(self, attachment: Attachment, role: FileRole) -> EvidenceFile:
        state = FileState.MISSING
        if attachment.file in self.paths:
            is_same = self._has_hash(attachment.file, attachment.sha256)
            state = FileState.PRESENT if is_same else FileState.ALTERED
        return EvidenceFile(role, attachment.file, attachment.sha256, state)

    def _has_hash(self, file: str, sha256: str) -> bool:
        return self._is_taken_on_trust(file) or self.sha256(file) == sha256

    def _is_taken_on_trust(self, file: str) -> bool:
        return not self._hash_large_logs and self.size(file) > limits.DOCUMENT_BYTES

    def differs_only_in_line_ends(self, attachment: Attachment) -> bool:
        """As git leaves a text file that it was not told to keep as it is."""
        if attachment.file not in self.paths or self.size(attachment.file) > limits.DOCUMENT_BYTES:
            return False
        unix = self.read(attachment.file).replace(b"\r\n", b"\n")
        versions = (unix, unix.replace(b"\n", b"\r\n"))
        return any(hashlib.sha256(data).hexdigest() == attachment.sha256 for data in versions)

    def bind_log(self, log: Log, attachments: Iterable[Attachment]) -> list[Log]:
        """The log with each file that it can mean, or as it is if there is none."""
        files = self.files_called(log.name)
        own = [attachment.file for attachment in attachments if attachment.file in files]
        bound = []
        for file in own or files:
            if not log.sha256 or log.sha256 == self.sha256(file):
                bound.append(Log(log.name, self.sha256(file), file, self.size(file)))
        return bound or [log]

    def check_log(self, log: Log, known_hashes: Collection[str]) -> list[EvidenceFile]:
        """`known_hashes` are those of every run's logs: several recordings may have one name."""
        if log.file:
            return [self._check_handed_in(log)]
        files = self.files_called(log.name)
        found = []
        for file in files:
            if not log.sha256 and self._is_taken_on_trust(file):
                found.append(EvidenceFile(FileRole.LOG, file, "", FileState.PRESENT, False))
            elif log.sha256 in ("", self.sha256(file)):
                sha256 = self.sha256(file)
                found.append(EvidenceFile(FileRole.LOG, file, sha256, FileState.PRESENT, False))
        if found:
            return found
        for file in files:
            if self.sha256(file) not in known_hashes:
                return [EvidenceFile(FileRole.LOG, file, log.sha256, FileState.ALTERED, False)]
        return [EvidenceFile(FileRole.LOG, log.name, log.sha256, FileState.MISSING, False)]

    def _check_handed_in(self, log: Log) -> EvidenceFile:
        """It may have been moved to another folder."""
        for file in (log.file, *self.files_called(log.name)):
            if file not in self.paths or self.size(file) != log.size:
                continue
            if self._has_hash(file, log.sha256):
                return EvidenceFile(FileRole.LOG, file, log.sha256, FileState.PRESENT)
        state = FileState.ALTERED if log.file in self.paths else FileState.MISSING
        return EvidenceFile(FileRole.LOG, log.file, log.sha256, state)
