site_name: tcdsl
site_dir: _built
use_directory_urls: false
theme:
  name: material
  font: false
  icon: { logo: material/train }
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default, primary: blue grey }
    - { media: "(prefers-color-scheme: dark)", scheme: slate, primary: blue grey }
  features: [content.code.copy, navigation.sections]
extra_css: [print.css]
markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }
validation:
  anchors: warn
not_in_nav: rules/*
nav:
  - Start: index.md
  - Authors:
      - tutorial.md
      - Anleitung (Deutsch): anleitung.md
      - language.md
      - Rules: rules/index.md
      - evidence.md
      - style.md
      - import.md
      - editors.md
  - Testers:
      - Merkblatt (Deutsch): merkblatt.md
      - forms.md
      - cab.md
  - Campaign managers:
      - Kampagne (Deutsch): kampagne.md
      - results.md
      - witness.md
      - decisions.md
  - Assessors:
      - dossier.md
      - statuses.md
  - Laboratories:
      - scenarios.md
      - replay.md
      - recordings.md
  - Developers:
      - architecture.md
      - speed.md
  - Everyone:
      - glossary.md
      - commands.md
      - settings.md
      - install.md
      - limits.md
