<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <property>
    <name>dfs.namenode.http-address</name>
    <value>127.0.0.1:@NN_WEB@</value>
  </property>
  <property>
    <name>dfs.datanode.hostname</name>
    <value>localhost</value>
  </property>
  <property>
    <name>dfs.datanode.address</name>
    <value>127.0.0.1:@DN_DATA@</value>
  </property>
  <property>
    <name>dfs.datanode.ipc.address</name>
    <value>127.0.0.1:@DN_RPC@</value>
  </property>
  <property>
    <name>dfs.datanode.http.address</name>
    <value>127.0.0.1:@DN_WEB@</value>
  </property>
  <property>
    <name>dfs.replication</name>
    <value>1</value>
  </property>

  <!-- Closing a file can wait for the block report; the default first pause is 400 ms. -->
  <property>
    <name>dfs.client.block.write.locateFollowingBlock.initial.delay.ms</name>
    <value>20</value>
  </property>
  <property>
    <name>dfs.client.block.write.locateFollowingBlock.retries</name>
    <value>10</value>
  </property>
</configuration>
