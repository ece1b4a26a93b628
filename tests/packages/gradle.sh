#!/bin/sh
# With the manual's lines for Android, Gradle takes JNA's .aar and leaves out the jar that our pom
# names. The two have the same classes. Here both are empty files, and nothing is built for Android.
set -eu
cd "$(dirname "$0")/../.."
. lib/packaging/common.sh

need gradle default-jdk-headless
. tests/support/outside.sh

ours=repository/kbdpanel/kbdpanel/$version
mkdir -p "$ours"
cp "$packages/kbdpanel-$version.jar" "$packages/kbdpanel-$version.pom" "$ours"
for jna in 5.13.0 5.17.0; do
    folder=repository/net/java/dev/jna/jna/$jna
    mkdir -p $folder
    touch $folder/jna-$jna.jar $folder/jna-$jna.aar
    echo "<project><groupId>net.java.dev.jna</groupId><artifactId>jna</artifactId><version>$jna</version></project>" \
        >$folder/jna-$jna.pom
done

grep '^    implementation' "$top/doc/packages.md" >lines
cat >build.gradle <<END
repositories { maven { url "repository" } }
configurations { implementation; careless }
dependencies {
$(cat lines)
$(sed 's/implementation/careless/; s/ { exclude .*//' lines)
}
task list {
    doLast { configurations.each { println it.name + " " + it.files*.name.sort().join(" ") } }
}
END
gradle --offline --no-daemon --quiet --gradle-user-home home list >found
grep -qx "careless jna-5.17.0.aar jna-5.17.0.jar kbdpanel-$version.jar" found || fail "$(cat found)"
grep -qx "implementation jna-5.17.0.aar kbdpanel-$version.jar" found || fail "$(cat found)"
echo "ok: the manual's Gradle lines bring JNA once"
