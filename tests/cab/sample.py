"""A case with one of everything that a cab form asks."""

import io
import tomllib

from PIL import Image

from tests.support.catalogues import HEAD, STEP, case_of, with_head

MARKUP = """</script><img src=x onerror="alert(1)"> <!-- 'Ö' &amp;"""
TEXT = with_head(f"""
    feature F: fast trains
    preconditions
      level: 2
      - Radio is on
    step 1
      - acts {MARKUP}
      check DMI
        - Lamp
        - Horn
        if F
          - Quick
        if not F
          - Slow
        optional
          - Maybe
    caution: Hold on
    step 2
      - brakes
      record v [km/h] max. 40: Speed
      check DMI
        - Lamp
        - Bell
    postconditions
      mode: FS
""")
CASE = case_of(TEXT)
FILES = {
    "t.tc": TEXT,
    "u.tc": (HEAD + STEP).replace("testcase T", "testcase U"),
    "tcdsl.toml": "",
    "campaigns/c.toml": 'vehicle = "Class 9"\n[features]\nF = true\n[protocol]\nline = "5919"\n',
}


def jpeg(colour, size=(320, 240)):
    Image.new("RGB", size, colour).save(buffer := io.BytesIO(), "JPEG")
    return buffer.getvalue()


def records(folder):
    files = sorted(folder.glob("results/*/*.toml"))
    return [tomllib.loads(file.read_text(encoding="utf-8")) for file in files]
