# Set the repository variable TCDSL_SOURCE to what pip installs tcdsl from: a wheel or git+https://…
name: tcdsl
on: [push, pull_request]
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install tcdsl
        run: |
          if [ -z "$SOURCE" ]; then
            echo "::error::The repository variable TCDSL_SOURCE is missing. Under Settings > Secrets and variables > Actions > Variables, set it to git+ and the address of tcdsl's repository."
            exit 1
          fi
          pip install "$SOURCE"
        env:
          SOURCE: ${{ vars.TCDSL_SOURCE }}
      - run: tcdsl fmt --check
      - run: tcdsl check --strict --format github
      - run: tcdsl build
      - uses: actions/upload-artifact@v4
        with:
          name: forms
          path: build
