#!/usr/bin/env bash
# Times reading and id-matching against VTK's Java bindings (Debian: libvtk9-java), in every encoding.
#   reading.sh SCRATCH [RUN]   RUN needs Float32 points and the arrays id and velocity; without it,
#                              1.2M particles are generated and shuffled in every frame
# The first call writes the files to SCRATCH (about 1 GB), and later calls time them.
set -euo pipefail
home=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../..
jar=${VTK_JAR:-/usr/share/java/vtk9.jar}
libraries=${VTK_JAVA_LIBRARY_PATH:-/usr/lib/x86_64-linux-gnu/java/vtk-Linux-x86_64}
"$home/onlydense" --help >/dev/null
classes=${1:?usage: reading.sh SCRATCH [RUN]}/classes
path="$classes:$jar:$home/plugin/target/lib/*"
javac -d "$classes" -cp "$path" "$home/examples/benchmarks/reading/ReadingBenchmark.java"
# Both sides reuse their memory; otherwise the cost of fresh pages swamps VTK's time in some runs.
export MALLOC_MMAP_THRESHOLD_=33554432 MALLOC_TRIM_THRESHOLD_=2000000000 MALLOC_ARENA_MAX=1
exec java -XX:+UseSerialGC -Xms2g -Xmx2g -XX:+AlwaysPreTouch -Djava.library.path="$libraries" -cp "$path" ReadingBenchmark "$@"
