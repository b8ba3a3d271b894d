@echo off
rem Double-click: installs what giatoc needs, starts the web app and opens it in the browser.
setlocal
title giatoc
rem pushd also works on a network path, where cd does not.
pushd "%~dp0.."
if not exist pyproject.toml goto misplaced
set "PATH=%PATH%;%USERPROFILE%\.local\bin"
uv --version >nul 2>nul
if not errorlevel 1 goto start

echo Installing uv, which fetches Python and the libraries. Dang cai dat uv...
powershell -NoProfile -ExecutionPolicy Bypass -Command "irm https://astral.sh/uv/install.ps1 | iex"
uv --version >nul 2>nul
if errorlevel 1 goto no_uv

:start
echo The first start needs the internet and a few minutes. Lan dau can co mang va mat vai phut.
echo Keep this window open while you work. Hay de cua so nay mo trong khi lam viec.
rem The libraries are kept on this PC, even where this folder is shared or synchronised.
if not defined UV_PROJECT_ENVIRONMENT set "UV_PROJECT_ENVIRONMENT=%LOCALAPPDATA%\giatoc\environment"
uv run giatoc serve --open %*
if errorlevel 1 goto failed
exit /b 0

:misplaced
echo Unzip the whole folder first, and leave this file in its scripts folder. Hay giai nen toan bo thu muc truoc.
goto failed

:no_uv
echo uv could not be installed. Install it from https://docs.astral.sh/uv/ and try again. Chua cai duoc uv.

:failed
pause
exit /b 1
