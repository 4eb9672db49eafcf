repos:
  - repo: local
    hooks:
      - id: lint
        name: format, lint and type-check
        entry: .venv/bin/python tools/lint.py
        language: system
        types_or: [python, toml]
        pass_filenames: false
