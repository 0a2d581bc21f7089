name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the compatibility checks read the release commit
      - uses: actions/setup-go@v5
        with:
          go-version: "1.26"
      - run: bash .ci/run
