- id: tcdsl-fmt
  name: tcdsl fmt
  entry: tcdsl fmt
  language: python
  files: (?i)\.tc$
# A change to a block or a requirement list bears on other files, so the whole catalogue is checked.
- id: tcdsl-check
  name: tcdsl check
  entry: tcdsl check
  language: python
  pass_filenames: false
  always_run: true
