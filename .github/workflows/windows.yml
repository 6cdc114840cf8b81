name: Windows

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python installer/bootstrap.py check
      - run: python installer/bootstrap.py test -q

  installer:
    runs-on: windows-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: choco install nsis --yes --no-progress
      - run: python installer/bootstrap.py installer

      - run: .venv\Scripts\python -m installer.proofs.libraries dist\EelDesk

      - name: Install for the current user
        run: |
          $setup = Start-Process dist\EelDesk-Setup.exe "/S /CurrentUser" -Wait -PassThru
          if ($setup.ExitCode) { throw "Setup ended with $($setup.ExitCode)" }
          if (-not (Test-Path HKCU:\Software\Classes\.eeldesk)) { throw "No file type" }
          "INSTALLED=$env:LOCALAPPDATA\Programs\EelDesk" >> $env:GITHUB_ENV

      - name: Run the models in the installed window and command line
        run: python -X utf8 -m installer.proofs.frozen $env:INSTALLED

      - name: Upgrade, then uninstall
        run: |
          Copy-Item projects\camargue.eeldesk $env:INSTALLED
          $setup = Start-Process dist\EelDesk-Setup.exe /S -Wait -PassThru
          if ($setup.ExitCode) { throw "The upgrade ended with $($setup.ExitCode)" }
          Start-Process "$env:INSTALLED\Uninstall.exe" /S -Wait
          $left = (Get-ChildItem $env:INSTALLED -Recurse -Name) -join ", "
          if ($left -ne "camargue.eeldesk") { throw "Only the project should be left: $left" }

      - name: Start the portable copy
        run: |
          Expand-Archive dist\EelDesk-portable.zip $env:RUNNER_TEMP\portable
          & $env:RUNNER_TEMP\portable\EelDesk\eeldesk-cli.exe run projects\camargue.eeldesk

      - uses: actions/upload-artifact@v4
        with:
          name: EelDesk
          path: |
            dist/EelDesk-Setup.exe
            dist/EelDesk-portable.zip
          if-no-files-found: error
