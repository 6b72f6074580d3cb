@echo off
rem Runs the CLI on Windows, after building it if the sources have changed. It needs the .NET 10 SDK and npm.
setlocal
set "LIKEWISE_ROOT=%~dp0"
set "app=%~dp0artifacts\app"
set DOTNET_NOLOGO=1
set DOTNET_CLI_TELEMETRY_OPTOUT=1

if not exist "%app%\.built" goto build
powershell -NoProfile -NonInteractive -Command "Set-Location -LiteralPath $env:LIKEWISE_ROOT; $built = (Get-Item -Force artifacts/app/.built).LastWriteTimeUtc; exit @(@(Get-ChildItem -Recurse src, packages, samples) + @(Get-Item src, Directory.*) | Where-Object LastWriteTimeUtc -gt $built).Count" <nul
if not errorlevel 1 goto run

:build
echo Building Likewise>&2
if not exist "%app%" mkdir "%app%"
echo.>"%app%\.started"
dotnet publish "%~dp0src\Cli\Cli.csproj" --configuration Release --output "%app%" -nodeReuse:false -p:RunAnalyzers=false -p:CompileAhead=true "-p:ArtifactsPath=%~dp0artifacts\for-app" >"%~dp0artifacts\build.log" 2>&1 <nul
if errorlevel 1 goto failed
move /y "%app%\.started" "%app%\.built" >nul

:run
"%app%\Likewise.Cli.exe" %*
exit /b %errorlevel%

:failed
type "%~dp0artifacts\build.log" >&2
echo The build failed. It needs the .NET 10 SDK, from https://dotnet.microsoft.com/download, and npm.>&2
exit /b 1
