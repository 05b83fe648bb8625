// Makes or deletes queues through the MQI alone, so that it works on any queue manager. Each line is a command.
const { createInterface } = require('node:readline');
const mq = require('ibmmq');

const { MQC } = mq;
const { queueManager = '', connectionName, channel, username, password } = JSON.parse(process.argv[2]);

function run([command, name]) {
  const connection = mq.ConnxSync(
    queueManager,
    Object.assign(new mq.MQCNO(), {
      Options: channel ? MQC.MQCNO_CLIENT_BINDING : MQC.MQCNO_NONE,
      ClientConn: channel && Object.assign(new mq.MQCD(), { ConnectionName: connectionName, ChannelName: channel }),
      SecurityParms: username && Object.assign(new mq.MQCSP(), { UserId: username, Password: password }),
    }),
  );
  const names =
    command === 'make' ? { ObjectName: 'SYSTEM.DURABLE.MODEL.QUEUE', DynamicQName: name } : { ObjectName: name };
  mq.OpenSync(connection, Object.assign(new mq.MQOD(), names), MQC.MQOO_INQUIRE, (error, queue) => {
    if (error) throw error;
    mq.CloseSync(queue, command === 'make' ? MQC.MQCO_NONE : MQC.MQCO_DELETE_PURGE);
  });
  mq.DiscSync(connection);
}

createInterface({ input: process.stdin }).on('line', (line) => {
  try {
    run(line.split(' '));
    console.log('done');
  } catch (error) {
    console.log(error.message);
  }
});
