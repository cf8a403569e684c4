@echo off
rem Starts OnlyDense from an unpacked archive, or from a clone, which it builds on first use.
setlocal
for %%I in ("%~dp0.") do set "OD_HOME=%%~fI"
set "OD_JAVA=java"
if exist "%JAVA_HOME%\bin\java.exe" set "OD_JAVA=%JAVA_HOME%\bin\java.exe"
set "OD_CLASSPATH=%OD_HOME%\lib\*"
if not exist "%OD_HOME%\pom.xml" goto run

set "OD_CLASSPATH=%OD_HOME%\plugin\target\onlydense.jar;%OD_HOME%\plugin\target\lib\*"
if exist "%OD_HOME%\plugin\target\onlydense.jar" goto run
echo Building OnlyDense... 1>&2
call mvn -q -B -f "%OD_HOME%\pom.xml" -Dmaven.test.skip -Dassembly.skipAssembly package 1>&2
if errorlevel 1 exit /b 1

:run
set "OD_LIBRARIES=%USERPROFILE%\.onlydense\lib"
set "OD_BRIDGE="
if "%~1"=="bridge" set "OD_BRIDGE=-XX:SurvivorRatio=2"
if not defined TF_CPP_MIN_LOG_LEVEL set "TF_CPP_MIN_LOG_LEVEL=3"
"%OD_JAVA%" -XX:+UseSerialGC -XX:MaxNewSize=256m -XX:MaxRAMPercentage=60 ^
  -XX:MinHeapFreeRatio=10 --enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow %OD_BRIDGE% ^
  -Xlog:disable -Xlog:all=error:stderr "-Donlydense.home=%OD_HOME%" %ONLYDENSE_JAVA_OPTS% ^
  "-Donlydense.libraries=%OD_LIBRARIES%" -cp "%OD_CLASSPATH%;%OD_LIBRARIES%\*" org.onlydense.plugin.Main %*
exit /b %ERRORLEVEL%
