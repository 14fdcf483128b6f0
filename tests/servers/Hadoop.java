import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.service.Service;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.nodemanager.NodeManager;
import org.apache.hadoop.yarn.server.resourcemanager.ResourceManager;

/** The daemons of HDFS and YARN in one JVM, set up by the XML files on the class path. */
public class Hadoop {
    public static void main(String[] none) throws Exception {
        Thread.currentThread().setUncaughtExceptionHandler((thread, error) -> {
            error.printStackTrace();
            System.exit(1);
        });
        DefaultMetricsSystem.setMiniClusterMode(true);
        NameNode.format(new HdfsConfiguration());
        NameNode.createNameNode(none, new HdfsConfiguration());
        DataNode[] data = {dataNode("one"), dataNode("two")};
        for (Service service : new Service[] {new ResourceManager(), new NodeManager()}) {
            service.init(new YarnConfiguration());
            service.start();
        }
        for (DataNode node : data) {
            while (!node.isDatanodeFullyStarted()) {
                Thread.sleep(100);
            }
        }
        System.out.println("Hadoop is ready");
    }

    static DataNode dataNode(String name) throws Exception {
        HdfsConfiguration own = new HdfsConfiguration();
        own.set("dfs.datanode.data.dir", own.get("hadoop.tmp.dir") + "/" + name);
        return DataNode.createDataNode(null, own);
    }
}
