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
  features: [content.code.copy]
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
  - tutorial.md
  - Anleitung (Deutsch): anleitung.md
  - Merkblatt für Tester: merkblatt.md
  - Kampagne (Deutsch): kampagne.md
  - glossary.md
  - install.md
  - language.md
  - commands.md
  - settings.md
  - Rules: rules/index.md
  - forms.md
  - cab.md
  - results.md
  - scenarios.md
  - recordings.md
  - evidence.md
  - import.md
  - editors.md
  - limits.md
  - speed.md
  - architecture.md
