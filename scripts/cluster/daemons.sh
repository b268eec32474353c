# Starts, watches and ends the cluster's processes. Sourced by cluster.sh.

readonly DAEMONS=(namenode datanode resourcemanager nodemanager historyserver)
# Placeholders in conf/, numbered from BASE_PORT in this order.
readonly PORTS=(NN_RPC NN_WEB DN_DATA DN_RPC DN_WEB RM_RPC RM_SCHEDULER RM_TRACKER RM_ADMIN RM_WEB
  NM_RPC NM_LOCALIZER NM_WEB SHUFFLE HISTORY_RPC HISTORY_ADMIN HISTORY_WEB)
readonly START_TIMEOUT=180

port_of() {
  local i
  for i in "${!PORTS[@]}"; do
    if [[ ${PORTS[i]} == "$1" ]]; then echo $((BASE_PORT + i)); fi
  done
}

# Reads the kernel's table, so whatever owns a port is not disturbed. State 0A is LISTEN.
listening() {
  grep -Eqs "^ *[0-9]+: [0-9A-F]+:$(printf %04X "$1") [0-9A-F:]+ 0A " /proc/net/tcp /proc/net/tcp6
}

check_ports() {
  local port
  for ((port = BASE_PORT; port < BASE_PORT + ${#PORTS[@]}; port++)); do
    if listening "$port"; then
      die "port $port is in use; free it, or set MILLRACE_CLUSTER_PORT to the first of ${#PORTS[@]} free ports"
    fi
  done
}

# Prints when a live process began, which tells it from a later one with the same id.
birth_of() {
  local stat fields
  { stat=$(<"/proc/$1/stat"); } 2>/dev/null || return 1
  read -ra fields <<<"${stat##*) }"
  [[ ${fields[0]} != Z ]] && echo "${fields[19]}"
}

# Prints a daemon's process id, or fails if it is not running.
pid_of() {
  local pid birth
  [[ -f $STATE/pids/$1 ]] && read -r pid birth <"$STATE/pids/$1" &&
    [[ -n $birth && $(birth_of "$pid") == "$birth" ]] && echo "$pid"
}

all_running() {
  local name
  for name in "${DAEMONS[@]}"; do pid_of "$name" >/dev/null || return 1; done
}

launch() {
  local program=$1 name=$2 options="-Xmx512m -Djava.io.tmpdir=$STATE/tmp"
  # The NodeManager hosts the shuffle handler.
  [[ $name != nodemanager ]] || options+=" -javaagent:$HADOOP_HOME/share/millrace/loopback-agent.jar"
  # A fixed environment, because containers inherit from it. MALLOC_ARENA_MAX limits their
  # virtual size, as in Hadoop's own scripts. 9 is the lock, which must not outlive start.
  env -i -C "$STATE" PATH="$PATH" LANG=C.UTF-8 JAVA_HOME="$JAVA_HOME" HADOOP_OPTS="$options" \
    MALLOC_ARENA_MAX=4 HADOOP_CONF_DIR="$HADOOP_CONF_DIR" HADOOP_{,COMMON_,HDFS_,YARN_}HOME="$HADOOP_HOME" \
    setsid "$HADOOP_HOME/bin/$program" "$name" </dev/null >"$STATE/logs/$name.log" 2>&1 9>&- &
  echo "$! $(birth_of $!)" >"$STATE/pids/$name"
  disown
}

# await DAEMON CHECK...: waits until CHECK succeeds, giving up if any daemon dies.
await() {
  local name=$1 deadline=$((SECONDS + START_TIMEOUT)) file
  shift
  until "$@"; do
    for file in "$STATE"/pids/*; do
      pid_of "${file##*/}" >/dev/null || die "${file##*/} died; see $STATE/logs/${file##*/}.log"
    done
    ((SECONDS < deadline)) || die "$name is not ready after $START_TIMEOUT s; see $STATE/logs/$name.log"
    sleep 0.3
  done
}

# page_has PORT_NAME PATH PATTERN
page_has() {
  [[ $(curl --silent --noproxy '*' --max-time 10 "http://127.0.0.1:$(port_of "$1")$2") =~ $3 ]]
}

start_daemons() {
  launch yarn resourcemanager
  "$HADOOP_HOME/bin/hdfs" namenode -format -nonInteractive >"$STATE/logs/format.log" 2>&1 ||
    die "could not format HDFS; see $STATE/logs/format.log"
  launch hdfs namenode
  launch hdfs datanode
  await namenode listening "$(port_of NN_RPC)"
  # These two use HDFS as they start.
  launch yarn nodemanager
  launch mapred historyserver
  await datanode page_has NN_WEB '/jmx?qry=Hadoop:service=NameNode,name=FSNamesystemState' '"NumLiveDataNodes" *: *1'
  "$HADOOP_HOME/bin/hdfs" dfs -mkdir -p "/user/$(id -un)" >"$STATE/logs/mkdir.log" 2>&1 ||
    die "could not write to HDFS; see $STATE/logs/mkdir.log"
  await nodemanager page_has RM_WEB /ws/v1/cluster/metrics '"activeNodes" *: *1'
  await historyserver listening "$(port_of HISTORY_RPC)"
}

# Kills the process group that PID leads. The data is about to go, so a clean shutdown would gain nothing.
end_group() {
  local pid=$1 tries
  # A daemon launched a moment ago may not have its own group yet.
  kill -KILL -- "-$pid" 2>/dev/null || kill -KILL "$pid" 2>/dev/null || return 0
  for ((tries = 0; tries < 100; tries++)); do
    birth_of "$pid" >/dev/null || return 0
    sleep 0.1
  done
  die "process $pid did not end"
}

end_processes() {
  local name pid file
  for name in "${DAEMONS[@]}"; do
    if pid=$(pid_of "$name"); then end_group "$pid"; fi
  done
  # Containers lead their own groups and outlive the NodeManager, which records their ids.
  for file in "$STATE"/tmp/nm-local-dir/nmPrivate/application_*/container_*/*.pid{,.tmp}; do
    [[ -f $file ]] && read -r pid <"$file" || continue
    # The working directory shows that the id has not been reused.
    if [[ $(readlink "/proc/$pid/cwd") == "$STATE"/* ]]; then end_group "$pid"; fi
  done
}
