# Sourced by the scripts here: Debian's packages, fetched into the build folder with no change to the system.
# shellcheck shell=bash
source tools/packages.sh

# private_apt FOLDER ARGUMENT...: apt-get with lists and downloads of its own, which treats no package as installed.
private_apt() {
  local state=$1/apt
  mkdir -p "$state"/{lists/partial,archives/partial}
  : >"$state/status"
  apt-get -qq -o "Dir::State::Lists=$state/lists" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state" \
    -o Debug::NoLocking=1 -o "APT::Sandbox::User=$(id -un)" "${@:2}"
}

# Lays out the dependencies in build/sources as their own repositories do, and sets `from_sources` to the options with
# which CMake takes them from there. The system's libraries were built for another platform, and its folder of headers
# holds Linux's too.
use_dependency_sources() {
  local folder=$PWD/build/sources name
  local -A compiled=([TBB]=onetbb [hwy]=highway [fmt]=fmtlib [ZLIB]=zlib)
  if [[ ! -e $folder/unpacked ]]; then
    rm -rf "$folder"
    mkdir -p "$folder"/{no-lists,FastFloat/include,CLI11/include,Catch2/single_include}
    cp -R /usr/include/fast_float "$folder/FastFloat/include"
    cp -R /usr/include/CLI "$folder/CLI11/include"
    cp -R /usr/include/catch2 "$folder/Catch2/single_include"
    cp -R "$(dirname "$(dpkg -L libconcurrentqueue-dev | grep '/concurrentqueue\.h$')")" "$folder/concurrentqueue"

    # The sources come from wherever the system gets its compiler. A line here is "g++ | version | URL suite/part ...".
    private_apt "$folder" update
    apt-cache -o "Dir::State::Lists=$folder/apt/lists" -o "Dir::Cache=$folder/apt" madison g++ |
      awk '{ sub("/", " ", $6); print "deb-src", $5, $6 }' | sort -u >"$folder/sources.list"
    local lists=(-o "Dir::Etc::SourceList=$folder/sources.list" -o "Dir::Etc::SourceParts=$folder/no-lists")
    private_apt "$folder" "${lists[@]}" update
    (cd "$folder" && private_apt "$folder" "${lists[@]}" source --tar-only --only-source "${compiled[@]}")
    for name in "${!compiled[@]}"; do
      mkdir "$folder/$name"
      tar -xf "$folder/${compiled[$name]}"_*.orig.tar.*[z2] -C "$folder/$name" --strip-components 1
    done
    touch "$folder/unpacked"
  fi
  from_sources=()
  for name in "${!compiled[@]}" FastFloat concurrentqueue CLI11 Catch2; do
    from_sources+=("-DCMAKE_DISABLE_FIND_PACKAGE_$name=ON" "-DFETCHCONTENT_SOURCE_DIR_PAIRUP_${name^^}=$folder/$name")
  done
}
