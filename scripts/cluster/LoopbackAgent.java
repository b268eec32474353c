import java.lang.instrument.ClassDefinition;
import java.lang.instrument.Instrumentation;
import javassist.ClassPool;
import javassist.CtClass;

/**
 * Turns a server channel's wildcard bind into a loopback bind. The shuffle handler and the
 * MapReduce ApplicationMaster listen on every interface and have no setting to change that.
 */
public final class LoopbackAgent {
  private static final String CHANNEL = "sun.nio.ch.ServerSocketChannelImpl";

  // In Javassist source, $1 is the method's first argument.
  private static final String REWRITE = """
      if ($1 == null) $1 = new java.net.InetSocketAddress(0);
      if ($1 instanceof java.net.InetSocketAddress) {
        java.net.InetSocketAddress asked = (java.net.InetSocketAddress) $1;
        if (!asked.isUnresolved() && asked.getAddress().isAnyLocalAddress()) {
          $1 = new java.net.InetSocketAddress(java.net.InetAddress.getLoopbackAddress(), asked.getPort());
        }
      }
      """;

  /** Any exception here aborts the JVM, so a failed patch cannot leave a port exposed. */
  public static void premain(String arguments, Instrumentation instrumentation) throws Exception {
    CtClass channel = ClassPool.getDefault().get(CHANNEL);
    channel
        .getMethod("bind", "(Ljava/net/SocketAddress;I)Ljava/nio/channels/ServerSocketChannel;")
        .insertBefore("{" + REWRITE + "}");
    instrumentation.redefineClasses(new ClassDefinition(Class.forName(CHANNEL), channel.toBytecode()));
  }
}
