# shellcheck shell=bash
# Set-up shared by the scripts in tools/ and .ci/. Sourcing it moves to the top of the checkout.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
library="$PWD/target/library"
lists_are_fresh=false
failed_steps=()

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

refresh_lists() {
  if ! $lists_are_fresh; then
    # One broken third-party source must not stop the installation of Debian's own packages.
    as_root apt-get update -qq || echo "Some package lists could not be updated." >&2
    lists_are_fresh=true
  fi
}

install_debian() {
  [ $# -gt 0 ] || return 0
  if ! command -v apt-get > /dev/null; then
    echo "This is not a Debian system. Install its equivalent of these packages and run again: $*" >&2
    exit 1
  fi
  echo "Installing $*"
  refresh_lists
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" > /dev/null
}

# Arguments: command=package, for each command that must be on the path.
need_commands() {
  local pair missing=()
  for pair in "$@"; do
    command -v "${pair%=*}" > /dev/null || missing+=("${pair#*=}")
  done
  install_debian "${missing[@]}"
}

need_maven() {
  need_commands javac=default-jdk-headless mvn=maven
}

# Arguments: fields of DESCRIPTION, all of whose packages are needed.
need_r_packages() {
  local missing
  need_commands Rscript=r-base-core
  missing=$(Rscript tools/missing_packages.R "$@")
  # shellcheck disable=SC2086 # one word for each package
  install_debian $missing
}

# Tests skip what needs a suggested package that Debian lacks.
want_suggested_packages() {
  local package missing available=()
  command -v apt-get > /dev/null || return 0
  [ -n "$(apt-get indextargets)" ] || refresh_lists
  missing=$(Rscript tools/missing_packages.R Suggests)
  for package in $missing; do
    if apt-cache show "$package" 2> /dev/null | grep '^Version:' > /dev/null; then available+=("$package"); fi
  done
  install_debian "${available[@]}"
}

# Makes R find the checkout's own library first; the user's libraries are left as they are.
use_private_library() {
  mkdir -p "$library"
  export R_LIBS="$library${R_LIBS:+:$R_LIBS}"
}

install_gsbps() {
  use_private_library
  if ! R CMD INSTALL --library="$library" . > target/install.log 2>&1; then
    cat target/install.log >&2
    return 1
  fi
}

maven() {
  mvn --batch-mode --no-transfer-progress -Dstyle.color=never "$@"
}

# Arguments: a title and a command. A failure is noted for finish_steps, so that one run shows every fault.
run_step() {
  local title=$1 started=$SECONDS
  shift
  echo "== $title"
  "$@" || failed_steps+=("$title")
  echo "== $title took $((SECONDS - started)) s"
}

finish_steps() {
  if [ ${#failed_steps[@]} -gt 0 ]; then
    printf 'Failed: %s\n' "${failed_steps[@]}" >&2
    exit 1
  fi
}
