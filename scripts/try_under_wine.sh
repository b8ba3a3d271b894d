#!/usr/bin/env bash
# Runs giatoc on a Windows Python under Wine: the main job, the web app, the file to double-click and the tests. CI does not call this.
# Usage, as root on Debian with micromamba and uv: scripts/try_under_wine.sh FOLDER [setup|job|web|start|tests [PYTEST ARGUMENTS]]
# Wine shows nothing of a real console, of access rights, long paths, network shares or OneDrive.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:?name a folder for Wine and its Python}" && cd "$1"
work=$PWD
export WINEPREFIX=$work/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
export WINEDLLOVERRIDES="mscoree,mshtml=;winemenubuilder.exe,winedbg.exe=d;ucrtbase=n,b"
export GIATOC_CATALOG='C:\giatoc\Thư viện\catalog.duckdb'
unset PYTHONPATH PYTHONDONTWRITEBYTECODE TMPDIR

# Wine's Python needs pipes or files for its standard streams.
python() { wine "$work/winpy/python.exe" "$@" </dev/null 2>&1 | cat; }
giatoc() { python -c 'from giatoc.app.cli.main import run; run()' "$@"; }
install() {
    uv pip install --quiet --python-platform x86_64-pc-windows-msvc --python-version 3.12 --only-binary :all: \
        --target winpy/Lib/site-packages "$@"
}

setup() {
    command -v wine >/dev/null || apt-get install -y -qq --no-install-recommends wine wine64 >/dev/null
    if [ ! -d winpy ]; then
        micromamba create -q -y -p "$work/winpy" --platform win-64 -c conda-forge python=3.12
        rm -rf winpy/lib                               # noarch packages, which clash with Lib
        mv winpy/DLLs/_wmi.pyd winpy/DLLs/_wmi.pyd.off # Wine 8 lacks propsys.VariantToString
        wine wineboot -i </dev/null && wine winecfg -v win10 </dev/null
        # Wine 8 also lacks bcryptprimitives.dll, which Rust programs need, and CopyFile2.
        printf 'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >forward.def
        ld -m i386pep --shared -e 0 -o prefix/drive_c/windows/system32/bcryptprimitives.dll forward.def
        echo 'import _winapi; del _winapi.CopyFile2' >winpy/Lib/sitecustomize.py
    fi
    uv build --quiet --wheel --clear --out-dir wheel "$root"
    install --reinstall-package giatoc wheel/*.whl pytest pytest-xdist hypothesis pygmm pyrvt pystrata obspy uv
}

job() {
    local site=(--site "Phường Khương Đình, Hà Nội" --edition 2025 --ground C --t1 1.07)
    rm -rf "bộ giản đồ" checked && mkdir checked
    giatoc select "${site[@]}" --components 2 --fill best --format etabs --out "bộ giản đồ"
    giatoc check --x 'bộ giản đồ\*_X.txt' --y 'bộ giản đồ\*_Y.txt' "${site[@]}" | grep '^COMPLIANT'
    # The name with brackets must not be taken for a pattern that fits gm1.txt.
    cp "bộ giản đồ"/01_*_X.txt 'checked/gm[1].txt' && echo broken >checked/gm1.txt
    giatoc check 'checked\gm[1].txt' 'bộ giản đồ\0?_*_Y.txt' "${site[@]}" >checked/said.txt || true
    grep -F 'gm[1].txt' checked/said.txt
    giatoc import "bộ giản đồ" && giatoc backup backup.duckdb --overwrite && giatoc verify
    (WINEDLLOVERRIDES="$WINEDLLOVERRIDES;msvcp140=d" giatoc list || true) | grep 'Visual C++'
}

visit() {
    trap 'wineserver -k' EXIT
    curl -fsS --retry 300 --retry-delay 2 --retry-all-errors http://127.0.0.1:8599/_stcore/health 2>/dev/null
    (cd "$root" && uv run --no-sync python - <<'PYTHON'
from playwright.sync_api import sync_playwright

from tests.app.web.browsing import find_browser

with sync_playwright() as playwright:
    page = playwright.chromium.launch(executable_path=find_browser()).new_page()
    page.goto("http://127.0.0.1:8599/?site=Thanh+Xu%C3%A2n&ground=C&t1=1.07&edition=2025&lang=en")
    print("\n" + page.get_by_text("COMPLIANT with").first.inner_text(timeout=300_000))
PYTHON
    )
}

web() {
    giatoc serve --port 8599 >serve.log &
    visit
}

# From an unzipped copy, with uv installed already and told of this Python. A script stands in for the browser.
start() {
    rm -rf "giatoc mới" opened.txt && mkdir "giatoc mới"
    git -C "$root" archive HEAD | tar -x -C "giatoc mới"
    printf '@echo %%1>"%%~dp0opened.txt"\r\n' >browser.bat
    BROWSER=$(wine winepath -w browser.bat) UV_PYTHON=$(wine winepath -w winpy/python.exe) \
        WINEPATH="$WINEPATH;$(wine winepath -w winpy);$(wine winepath -w winpy/Lib/site-packages/bin)" \
        wine cmd /c 'giatoc mới\scripts\start_giatoc.bat' --port 8599 </dev/null 2>&1 | cat >start.log &
    visit
    grep -F 127.0.0.1:8599 opened.txt
}

# The browser tests and the wheel's need Linux programs, and the call of tclsh never returns under Wine.
tests() {
    (cd "$root" && python -m pytest -q -p no:cacheprovider --ignore tests/app/web -k "not wheel and not tcl_fragment" "$@")
}

step=${2:-}
[ "$step" = setup ] || [ -z "$step" ] && setup
WINEPATH=$(wine winepath -w winpy/Library/bin </dev/null) && export WINEPATH
case $step in
setup) ;;
"") job && tests && (web) && (start) ;;
*) "$step" "${@:3}" ;;
esac
