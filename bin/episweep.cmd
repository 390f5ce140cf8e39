@echo off
rem Starts episweep from the unpacked archive, or from a checkout after "mvn package".
rem JAVA_HOME chooses the Java, and EPISWEEP_JAVA_OPTS adds options for it, such as -Xmx4g.
setlocal

set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"

"%JAVA%" %EPISWEEP_JAVA_OPTS% -version >nul 2>&1
if errorlevel 9009 goto nojava
if errorlevel 1 goto nostart
"%JAVA%" -version 2>&1 | findstr /r /c:"version .1[7-9]" /c:"version .[2-9][0-9]" >nul
if errorlevel 1 goto oldjava

set "JAR=%~dp0..\lib\episweep.jar"
if not exist "%JAR%" set "JAR=%~dp0..\target\episweep.jar"
if not exist "%JAR%" goto nojar

"%JAVA%" -Xlog:disable -XX:-UsePerfData "@%~dp0jit.options" %EPISWEEP_JAVA_OPTS% -jar "%JAR%" %*
exit /b %errorlevel%

:nojava
echo episweep: Java 17 or later is needed; put java on the PATH, or set JAVA_HOME 1>&2
exit /b 1

:nostart
echo episweep: "%JAVA%" does not start. It says: 1>&2
"%JAVA%" %EPISWEEP_JAVA_OPTS% -version 1>&2
exit /b 1

:oldjava
echo episweep: Java 17 or later is needed, and "%JAVA%" is older 1>&2
exit /b 1

:nojar
echo episweep: it is not built yet; run "mvn -Dquick -DskipTests package" in the checkout 1>&2
exit /b 1
