@echo off
"%~dp0$program\python.exe" -m resolgen %*
exit /b %errorlevel%
