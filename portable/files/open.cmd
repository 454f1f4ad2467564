@echo off
title resolgen
if not exist "%~dp0$program\python.exe" goto packed
"%~dp0$program\python.exe" -m resolgen.cli.desktop %*
if not errorlevel 1 exit /b 0
goto failed

:packed
echo Falta el programa. Use primero "Extraer todo" sobre el ZIP, y abra resolgen desde la carpeta que resulta.

:failed
pause
exit /b 1
