"""`results/CAMPAIGN/handouts/`: what the testers had, with the pictures that no handout holds."""

import hashlib
from collections.abc import Mapping

from tcdsl.catalogue.images import image_of
from tcdsl.model.case import Image
from tcdsl.model.fingerprint import digest_of_image
from tcdsl.results.evidence import HANDOUTS, Attachment, EvidenceFolder, FileRole, FileState
from tcdsl.results.handout import Handout, handout_json, read_handout

_NAME_DIGITS = 16


def files_of_handout(handout: Handout) -> tuple[Attachment, dict[str, bytes]]:
    """The handout's own file, and the bytes of it and of its pictures by their names."""
    data = handout_json(handout)
    sha256 = hashlib.sha256(data).hexdigest()
    own = Attachment(f"{HANDOUTS}/{sha256[:_NAME_DIGITS]}.json", sha256)
    files = {own.file: data}
    for digest, figure in zip(handout.figure_digests, handout.case.figures, strict=True):
        if figure.image:
            files[_picture_file(digest, figure.image.format)] = figure.image.data
    return own, files


def _picture_file(digest: str, format: str) -> str:
    return f"{HANDOUTS}/{digest[:_NAME_DIGITS]}.{format}"


class KeptHandouts:
    def __init__(self, folder: EvidenceFolder, images: Mapping[str, Image]) -> None:
        """`images` are those of the catalogue, by digest."""
        self._folder = folder
        self._images = dict(images)
        self._loaded: dict[Attachment, Handout | None] = {}

    def load(self, stored: Attachment | None) -> Handout | None:
        """None if the file is missing or altered."""
        if stored is None:
            return None
        if stored not in self._loaded:
            self._loaded[stored] = self._read(stored)
        return self._loaded[stored]

    def _read(self, stored: Attachment) -> Handout | None:
        if self._folder.check(stored, FileRole.ATTACHMENT).state is not FileState.PRESENT:
            return None
        try:
            return self.with_images(read_handout(self._folder.read(stored.file)))
        except ValueError:
            return None

    def with_images(self, handout: Handout) -> Handout:
        """With every picture that the catalogue or this folder still has."""
        if all(figure.image for figure in handout.case.figures):
            return handout
        for digest in handout.figure_digests:
            if digest not in self._images:
                self._load_picture(digest)
        return handout.with_images(self._images)

    def _load_picture(self, digest: str) -> None:
        for format in ("png", "jpg", "svg"):
            file = _picture_file(digest, format)
            if file not in self._folder.paths:
                continue
            try:
                image = image_of(self._folder.read(file), file)
            except ValueError:
                continue
            if digest_of_image(image) == digest:
                self._images[digest] = image
