#!/bin/sh
# Makes the jar, its pom, and a jar of its source for an editor's Javadoc.
set -eu
cd "$(dirname "$0")/../.."
. lib/packaging/common.sh

need default-jdk-headless libjna-java
name=$packages/kbdpanel-$version
stage=build/jar
rm -rf $stage "$packages"/kbdpanel-*.jar "$packages"/kbdpanel-*.pom
mkdir -p $stage/source/kbdpanel

# On the first line, so that a stack trace has the line numbers of the file that is copied.
sed '1s/^/package kbdpanel; /' examples/java/Till.java >$stage/source/kbdpanel/Till.java
javac --release 8 -g -cp /usr/share/java/jna.jar -d $stage/jar $stage/source/kbdpanel/Till.java
sed "s/@VERSION@/$version/" lib/packaging/pom.xml >"$name.pom"

add() { # a file, and its path in the jar
    install -D -m 644 "$1" "$stage/jar/$2"
}

# Each folder has JNA's name for its machine.
for pair in x86_64:linux-x86-64 aarch64:linux-aarch64 armv7l:linux-arm; do
    linux_library "${pair%:*}"
    add "$library" "${pair#*:}/libkbdpanel-bundled.so"
done
for pair in win64:win32-x86-64 win32:win32-x86; do
    windows_library "${pair%:*}"
    add "$library" "${pair#*:}/kbdpanel-bundled.dll"
done
add LICENSE META-INF/LICENSE
add "$name.pom" META-INF/maven/kbdpanel/kbdpanel/pom.xml
add examples/java/kbdpanel.pro META-INF/proguard/kbdpanel.pro

printf 'Automatic-Module-Name: kbdpanel\nImplementation-Version: %s\n' "$version" >$stage/manifest
jar --create --file "$name.jar" --manifest $stage/manifest -C $stage/jar .
jar --create --file "$name-sources.jar" -C $stage/source .
ls "$name.jar" "$name.pom" "$name-sources.jar"
