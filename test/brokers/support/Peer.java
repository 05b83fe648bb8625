import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.regex.*;
import javax.jms.*;
import org.apache.activemq.ActiveMQConnectionFactory;

/** A JMS peer with none of our code. Arguments: call, serve or emoji, the broker's URL, a user, a password and a queue. */
public class Peer {
  static Session session;
  static final String JSON = "{\"id\": 9007199254740993, \"total\": 19.90, \"payee\": \"Zo\u00eb\"}";

  public static void main(String[] args) throws Exception {
    Connection connection = new ActiveMQConnectionFactory(args[2], args[3], args[1]).createConnection();
    try {
      connection.start();
      session = connection.createSession(false, Session.AUTO_ACKNOWLEDGE);
      Destination queue = session.createQueue(args[4]);
      if (args[0].equals("call")) call(queue);
      else if (args[0].equals("emoji")) emoji(queue);
      else serve(queue);
    } finally {
      connection.close();
    }
  }

  static void call(Destination queue) throws JMSException {
    BytesMessage bytes = session.createBytesMessage();
    bytes.writeBytes(JSON.getBytes(StandardCharsets.UTF_8));
    TextMessage xml = session.createTextMessage(
        "<?xml version='1.0' encoding='ISO-8859-1'?><Order><id>1</id><total>19.90</total><payee>Zo\u00eb</payee></Order>");
    xml.setStringProperty("content-type", "application/xml");
    MapMessage map = session.createMapMessage();
    map.setLong("id", 9007199254740993L);
    map.setString("total", "19.90");
    map.setString("payee", "007");
    Destination replies = session.createTemporaryQueue();
    MessageConsumer consumer = session.createConsumer(replies);
    for (Message request : List.of(session.createTextMessage(JSON), bytes, xml, map, session.createObjectMessage("text"))) {
      request.setJMSReplyTo(replies);
      request.setIntProperty("tenant", 7);
      session.createProducer(queue).send(request);
      Message reply = consumer.receive(60000);
      if (!request.getJMSMessageID().equals(reply.getJMSCorrelationID())) throw new AssertionError("not correlated");
      System.out.println(describe(reply));
    }
  }

  /** Sends without waiting for replies. */
  static void emoji(Destination queue) throws JMSException {
    MapMessage garbled = session.createMapMessage();
    garbled.setString("payee", "\ud83d\ude00");
    MapMessage sound = session.createMapMessage();
    sound.setChar("\ud83d\ude00", '\0');
    for (Message message : List.of(session.createTextMessage("\"\ud83d\ude00\""), garbled, sound)) {
      session.createProducer(queue).send(message);
    }
  }

  static void serve(Destination queue) throws JMSException {
    Message request = session.createConsumer(queue).receive(60000);
    String seen = describe(request);
    System.out.println(request.getStringProperty("rt-operation") + " " + request.getStringProperty("tenant") + " " + seen);
    Message reply;
    if ("object".equals(request.getStringProperty("reply"))) {
      reply = session.createObjectMessage("text");
    } else if (request instanceof MapMessage order) {
      MapMessage map = session.createMapMessage();
      map.setLong("id", order.getLong("id") + 1);
      map.setString("total", new BigDecimal(order.getString("total")).multiply(BigDecimal.valueOf(2)).toString());
      map.setString("payee", order.getString("payee"));
      reply = map;
    } else {
      Matcher id = Pattern.compile("\"id\":\"(\\d+)\"").matcher(seen);
      id.find();
      reply = session.createTextMessage("{\"id\": " + (Long.parseLong(id.group(1)) + 1) + ", \"total\": 39.80, \"payee\": \"Zo\u00eb\"}");
    }
    reply.setJMSCorrelationID(request.getJMSCorrelationID());
    session.createProducer(request.getJMSReplyTo()).send(reply);
  }

  static String describe(Message message) throws JMSException {
    if (message instanceof TextMessage text) return "text " + text.getText().replace('\n', ' ');
    if (message instanceof BytesMessage bytes) {
      byte[] body = new byte[(int) bytes.getBodyLength()];
      bytes.readBytes(body);
      return "bytes " + new String(body, StandardCharsets.UTF_8);
    }
    MapMessage map = (MapMessage) message;
    TreeMap<String, String> entries = new TreeMap<>();
    for (Enumeration<?> names = map.getMapNames(); names.hasMoreElements(); ) {
      String name = (String) names.nextElement();
      entries.put(name, map.getObject(name).getClass().getSimpleName() + " " + map.getObject(name));
    }
    return "map " + entries;
  }
}
