# `make site` gathers the pages in build/manual, so that their links hold there as they do here.
site_name: gbssn
docs_dir: build/manual
site_dir: build/site
use_directory_urls: false
theme: readthedocs
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options: { show_root_heading: true, show_root_full_path: false, show_source: false, heading_level: 3 }
nav:
  - Start:
      - README.md
      - docs/tutorial.md
      - docs/upgrading.md
  - Tasks:
      - docs/commands.md
      - docs/holes.md
      - docs/fluids.md
      - docs/primordial.md
      - docs/gravity.md
      - docs/axisymmetry.md
      - docs/figures.md
      - docs/models.md
      - docs/specs.md
      - docs/dimensions.md
      - docs/clusters.md
      - docs/faq.md
  - Reference:
      - docs/parameters.md
      - docs/interface.md
      - docs/formats.md
      - docs/equations.md
      - docs/method.md
      - docs/verification.md
      - docs/performance.md
      - docs/architecture.md
