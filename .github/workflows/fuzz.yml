name: Fuzz

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  fuzz:
    runs-on: ubuntu-24.04
    timeout-minutes: 150
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version: "1.26"
      - run: scripts/fuzz.sh 7200
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: failing-inputs
          path: "**/testdata/fuzz/**"
