<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <property>
    <name>fs.defaultFS</name>
    <value>hdfs://localhost:@NN_RPC@</value>
  </property>
  <property>
    <name>hadoop.tmp.dir</name>
    <value>@STATE@/tmp</value>
  </property>

  <!-- Notice quickly that a peer has come up, or that an ApplicationMaster has gone. -->
  <property>
    <name>ipc.client.connect.retry.interval</name>
    <value>200</value>
  </property>
</configuration>
