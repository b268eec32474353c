#!/usr/bin/env bash
# A one-node HDFS and YARN cluster on loopback, for development and tests. Linux only.
set -euo pipefail

readonly VERSION=3.4.2
HERE=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd -P)
STATE=$(cd "$HERE/../.." && pwd -P)/.cache/cluster
readonly HERE STATE
readonly BASE_PORT=${MILLRACE_CLUSTER_PORT:-19300}
export HADOOP_HOME=${XDG_CACHE_HOME:-$HOME/.cache}/millrace/hadoop-$VERSION
export HADOOP_CONF_DIR=$STATE/conf

source "$HERE/install.sh"
source "$HERE/daemons.sh"

usage() {
  cat <<END
Usage: cluster.sh start|stop|env

  start  fetch Hadoop $VERSION if needed, start HDFS and YARN, and wait for them
  stop   end the daemons and their containers, and delete all cluster data
  env    print the settings for a shell: eval "\$(cluster.sh env)"

The cluster takes ${#PORTS[@]} ports, counting from MILLRACE_CLUSTER_PORT (default 19300).
END
}

say() { echo "cluster: $*" >&2; }
die() { say "$@"; exit 1; }
need() { command -v "$1" >/dev/null || die "$1 is not on PATH; install $2"; }

find_java() {
  if [[ -z ${JAVA_HOME:-} ]]; then
    need java "JDK 17"
    JAVA_HOME=$(readlink -f "$(command -v java)")
    JAVA_HOME=${JAVA_HOME%/bin/java}
  fi
  [[ -x $JAVA_HOME/bin/java ]] || die "JAVA_HOME is $JAVA_HOME, which has no bin/java"
  export JAVA_HOME
}

# The lock file lies beside the run state because stop deletes that.
lock_state() {
  need flock util-linux
  mkdir -p "${STATE%/*}"
  exec 9>"$STATE.lock"
  flock 9
}

check_settings() {
  local path
  # Hadoop pastes these paths unquoted into URIs, comma lists and shell scripts.
  for path in "$STATE" "$HADOOP_HOME"; do
    [[ $path =~ ^/[A-Za-z0-9/._-]+$ ]] ||
      die "cannot use $path: Hadoop needs an absolute path of letters, digits and / . _ -"
  done
  [[ $BASE_PORT =~ ^[1-9][0-9]{3,4}$ ]] && ((BASE_PORT >= 1024 && BASE_PORT <= 65000)) ||
    die "MILLRACE_CLUSTER_PORT must be a number from 1024 to 65000"
}

write_conf() {
  local edits=(-e "s|@STATE@|$STATE|g" -e "s|@HADOOP_HOME@|$HADOOP_HOME|g") i file
  for i in "${!PORTS[@]}"; do edits+=(-e "s|@${PORTS[i]}@|$((BASE_PORT + i))|g"); done
  mkdir -p "$STATE"/{conf,logs,pids,tmp}
  for file in "$HERE"/conf/*; do sed "${edits[@]}" "$file" >"$HADOOP_CONF_DIR/${file##*/}"; done
  # Tasks run below the checkout, whose package.json would otherwise set their scripts' module type.
  echo '{}' >"$STATE/package.json"
}

start() {
  find_java
  need setsid util-linux
  need curl curl
  check_settings
  lock_state
  if all_running && [[ -e $STATE/ready ]]; then
    say "already running"
    return
  fi
  stop
  install_hadoop
  check_ports
  write_conf
  # A failed start leaves no processes, but keeps the logs that its message names.
  trap end_processes EXIT
  start_daemons
  touch "$STATE/ready"
  trap - EXIT
  say "ready; logs are in $STATE/logs"
}

stop() {
  end_processes
  [[ -d $STATE ]] || return 0
  # YARN makes localized directories read-only.
  chmod -R u+w "$STATE"
  rm -rf "$STATE"
}

print_env() {
  find_java
  [[ -e $STATE/ready ]] && all_running || die "not running; run $0 start"
  local name
  for name in JAVA_HOME HADOOP_HOME HADOOP_CONF_DIR; do printf 'export %s=%q\n' "$name" "${!name}"; done
  printf 'export PATH=%q:"$PATH"\n' "$HADOOP_HOME/bin"
}

case "$*" in
  start) start ;;
  stop) lock_state; stop ;;
  env) print_env ;;
  home) find_java; install_hadoop >&2; echo "$HADOOP_HOME" ;;
  -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
