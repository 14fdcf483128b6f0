#!/bin/sh
# Hadoop's jars and Azurite, into this folder. The tests that need one skip without it.
set -eu
mkdir -p "$1"
folder=$(cd "$1" && pwd)
pom=$(dirname "$0")/../tests/servers/pom.xml

if ! command -v mvn >/dev/null || ! command -v javac >/dev/null; then
    echo "Without Maven and a JDK, the tests of HDFS and YARN will skip" >&2
elif ! cmp -s "$pom" "$folder/hadoop/pom.xml"; then
    rm -rf "$folder/hadoop"
    mvn --quiet --batch-mode --file "$pom" -DoutputDirectory="$folder/hadoop" \
        org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies
    cp "$pom" "$folder/hadoop/"
fi

if ! command -v npm >/dev/null; then
    echo "Without npm, the tests of Azure will skip" >&2
elif [ ! -e "$folder/node_modules/.bin/azurite-blob" ]; then
    npm install --prefix "$folder" --loglevel error --no-audit --no-fund --ignore-scripts azurite@3.37.0
fi
